using BitMiracle.LibTiff.Classic;

namespace Chi2Plugins.Formats;

/// <summary>Reads the values of the image at which a TIFF stands, in rows from the top. A strip is a tile as wide as the image.</summary>
internal sealed class TiffPixels(FileInfo file, Tiff tiff)
{
    public int Columns => Field(TiffTag.IMAGEWIDTH);

    public int Rows => Field(TiffTag.IMAGELENGTH);

    private int Bits => Field(TiffTag.BITSPERSAMPLE);

    private NumberType Type => new(" uif"[Field(TiffTag.SAMPLEFORMAT)], Bits / 8);

    /// <summary>Whether the values are whole numbers that do not end on a byte.</summary>
    private bool IsPacked => Type.Kind == 'u' && Bits is > 0 and < 32 and not (8 or 16);

    /// <summary>A tile that was never written is blank.</summary>
    public double[] Read()
    {
        if (!tiff.IsCodecConfigured((Compression)Field(TiffTag.COMPRESSION)))
        {
            throw new InputException($"{file} is a TIFF with a compression that is not read. Save it with -co COMPRESS=DEFLATE.");
        }

        (int columns, int rows, bool isTiled) = (Columns, Rows, tiff.IsTiled());
        int width = isTiled ? Field(TiffTag.TILEWIDTH) : columns;
        int height = isTiled ? Field(TiffTag.TILELENGTH) : (int)Math.Min((uint)Field(TiffTag.ROWSPERSTRIP), (uint)rows);
        long most = Math.Max(Grid.CountNodes(file, columns, rows), Grid.CountNodes(file, width, height));
        if (!(IsPacked || (Type.IsReadable && Bits % 8 == 0)) || most * Math.Max(1, Type.Size) > Limits.UnpackedBytes(file.Length))
        {
            throw new InputException($"{file} declares values of an unknown type, or too many for its size. Save it again, uncompressed.");
        }

        // The library undoes differences only in values of up to 32 bits.
        bool isDifferenced = Bits == 64 && tiff.GetField(TiffTag.PREDICTOR)?[0].ToInt() == (int)Predictor.HORIZONTAL
            && tiff.SetField(TiffTag.PREDICTOR, Predictor.NONE);
        int rowBytes = (int)((((long)width * Bits) + 7) / 8);
        double[] values = new double[columns * rows];
        Array.Fill(values, double.NaN);
        byte[] bytes = new byte[rowBytes * height];
        long[] starts = tiff.GetField(isTiled ? TiffTag.TILEOFFSETS : TiffTag.STRIPOFFSETS)[0].TolongArray();
        for (int top = 0, block = 0; top < rows; top += height)
        {
            for (int left = 0; left < columns; left += width, block++)
            {
                if (starts[block] == 0)
                {
                    continue;
                }

                int read = isTiled ? tiff.ReadEncodedTile(block, bytes, 0, -1) : tiff.ReadEncodedStrip(block, bytes, 0, -1);
                for (int row = top; row < Math.Min(rows, top + height); row++)
                {
                    Decode(bytes.AsSpan(0, read).Slice((row - top) * rowBytes, rowBytes).ToArray(), width, isDifferenced)
                        .AsSpan(0, Math.Min(width, columns - left)).CopyTo(values.AsSpan(left + (row * columns)));
                }
            }
        }

        return values;
    }

    public int Field(TiffTag tag) => tiff.GetFieldDefaulted(tag)[0].ToInt();

    private double[] Decode(byte[] row, int count, bool isDifferenced)
    {
        if (IsPacked)
        {
            int bits = Bits;
            int Bit(int place) => (row[place / 8] >> (7 - (place % 8))) & 1;
            return [.. Enumerable.Range(0, count)
                .Select(i => Enumerable.Range(i * bits, bits).Aggregate(0.0, (sum, at) => (2 * sum) + Bit(at)))];
        }

        Span<ulong> words = isDifferenced ? System.Runtime.InteropServices.MemoryMarshal.Cast<byte, ulong>(row.AsSpan()) : [];
        for (int i = 1; i < words.Length; i++)
        {
            words[i] += words[i - 1];
        }

        using var source = new BinarySource(file, new MemoryStream(row), row.Length);
        return source.ReadNumbers(Type, count);
    }
}
