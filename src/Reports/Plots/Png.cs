using System.Buffers.Binary;
using System.IO.Compression;

namespace Chi2Plugins.Reports.Plots;

/// <summary>Writes palette images as compressed PNG (ISO/IEC 15948); OxyPlot's encoder does not compress.</summary>
internal static class Png
{
    /// <summary>Encodes an image in which colour 0 is transparent.</summary>
    /// <param name="rows">Rows of palette indices, from the top. Repeats of one array cost almost nothing.</param>
    /// <param name="palette">Red, green and blue of up to 256 colours.</param>
    public static byte[] Encode(byte[][] rows, byte[] palette)
    {
        const byte Unfiltered = 0, DifferenceFromAbove = 2, BitDepth = 8, Indexed = 3;
        int width = rows[0].Length, stride = width + 1;
        byte[] lines = new byte[rows.Length * stride];
        for (int row = 0; row < rows.Length; row++)
        {
            bool repeats = row > 0 && rows[row] == rows[row - 1];
            lines[row * stride] = repeats ? DifferenceFromAbove : Unfiltered;
            rows[row].AsSpan(0, repeats ? 0 : width).CopyTo(lines.AsSpan((row * stride) + 1));
        }

        using var pixels = new MemoryStream();
        using (var deflater = new ZLibStream(pixels, CompressionLevel.Optimal))
        {
            deflater.Write(lines);
        }

        using var file = new MemoryStream();
        file.Write([0x89, .. "PNG\r\n\u001a\n"u8]);
        WriteChunk(file, [.. "IHDR"u8, .. BigEndian((uint)width), .. BigEndian((uint)rows.Length), BitDepth, Indexed, 0, 0, 0]);
        WriteChunk(file, [.. "PLTE"u8, .. palette]);
        WriteChunk(file, [.. "tRNS"u8, 0]);
        WriteChunk(file, [.. "IDAT"u8, .. pixels.ToArray()]);
        WriteChunk(file, "IEND"u8);
        return file.ToArray();
    }

    private static void WriteChunk(Stream file, ReadOnlySpan<byte> typeAndData)
    {
        uint crc = uint.MaxValue;
        foreach (byte value in typeAndData)
        {
            crc ^= value;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >> 1) ^ ((crc & 1) * 0xEDB88320);
            }
        }

        file.Write(BigEndian((uint)typeAndData.Length - 4));
        file.Write(typeAndData);
        file.Write(BigEndian(~crc));
    }

    private static byte[] BigEndian(uint value)
    {
        byte[] bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
