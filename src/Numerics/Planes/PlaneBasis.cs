namespace Chi2Plugins.Numerics;

/// <summary>How many waves a spectrum keeps along each axis. Along x it is a whole number of vectors.</summary>
/// <remarks>
/// A spectrum has two rows for each wave along y, its cosine and its sine. In a row, vectors of cosines and of sines along x alternate.
/// So a narrower band is the corner of a wider one.
/// </remarks>
internal readonly record struct Band(int X, int Y)
{
    public int Width => 2 * X;

    public int Size => 4 * X * Y;

    public static Band Covering(int x, int y) => new(FloatMatrix.Padded(2 * x) / 2, y);

    public static Band Max(Band a, Band b) => new(Math.Max(a.X, b.X), Math.Max(a.Y, b.Y));
}

/// <summary>One axis of a plane, each of whose entries is a sum over the points of a periodic grid.</summary>
/// <param name="Period">The number of points, which is odd.</param>
/// <param name="Entries">The first point of each entry, and the weights of the points from there on.</param>
internal sealed record PlaneAxis(int Period, (int First, double[] Weights)[] Entries)
{
    public int Waves => (Period + 1) / 2;

    /// <summary>The sums of a wave's cosine and sine over an entry; zero beyond the last wave.</summary>
    public (double Cosine, double Sine) Wave(int wave, int entry, (double Sine, double Cosine)[] circle)
    {
        (int first, double[] weights) = Entries[entry];
        double cosine = 0, sine = 0;
        for (int i = 0; wave < Waves && i < weights.Length; i++)
        {
            long turn = (long)wave * (first + i) % Period;
            (double s, double c) = circle[turn < 0 ? turn + Period : turn];
            (cosine, sine) = (cosine + (weights[i] * c), sine + (weights[i] * s));
        }

        return (cosine, sine);
    }

    public (double Sine, double Cosine)[] Circle() => [.. Enumerable.Range(0, Period).Select(i => double.SinCosPi(2.0 * i / Period))];
}

/// <summary>The Fourier transform of a plane, as two matrix products.</summary>
/// <remarks>
/// That takes more arithmetic than an FFT, but serves uneven cells and any size, costs little for a narrow band, and runs at the full
/// speed of the processor.
/// </remarks>
internal sealed unsafe class PlaneBasis
{
    private readonly float[] alongX, backAlongX, alongY;
    private readonly Band whole;

    public PlaneBasis(PlaneAxis x, PlaneAxis y)
    {
        (Columns, Rows, whole) = (x.Entries.Length, y.Entries.Length, Band.Covering(x.Waves, y.Waves));
        Stride = FloatMatrix.Padded(Columns);
        (alongX, backAlongX, alongY) = (new float[Columns * whole.Width], new float[whole.Width * Stride], new float[2 * whole.Y * Rows]);
        (double Sine, double Cosine)[] xCircle = x.Circle(), yCircle = y.Circle();
        for (int wave = 0; wave < whole.X; wave++)
        {
            for (int i = 0, place = PlaceOf(wave); i < Columns; i++)
            {
                (double cosine, double sine) = x.Wave(wave, i, xCircle);
                alongX[(i * whole.Width) + place] = backAlongX[(place * Stride) + i] = (float)cosine;
                alongX[(i * whole.Width) + place + FloatMatrix.Lanes] =
                    backAlongX[((place + FloatMatrix.Lanes) * Stride) + i] = (float)sine;
            }
        }

        for (int wave = 0; wave < whole.Y; wave++)
        {
            for (int j = 0; j < Rows; j++)
            {
                (double cosine, double sine) = y.Wave(wave, j, yCircle);
                (alongY[(2 * wave * Rows) + j], alongY[(((2 * wave) + 1) * Rows) + j]) = ((float)cosine, (float)sine);
            }
        }
    }

    public int Columns { get; }

    public int Rows { get; }

    /// <summary>How far apart the rows of a plane lie.</summary>
    public int Stride { get; }

    public int PlaneSize => Stride * Rows;

    /// <summary>Where in a row of a spectrum the cosine of a wave along x lies. Its sine lies one vector on.</summary>
    public static int PlaceOf(int wave) => (wave / FloatMatrix.Lanes * FloatMatrix.Panel) + (wave % FloatMatrix.Lanes);

    public void Analyse(float* plane, Band band, float* spectrum)
    {
        using var half = new PooledBuffer<float>(2L * band.Y * Stride);
        fixed (float* x = alongX, y = alongY)
        {
            FloatMatrix.Multiply(new(y, Rows), new(plane, Stride), new(half.Start, Stride), 2 * band.Y, Rows, Stride);
            FloatMatrix.Multiply(new(half.Start, Stride), new(x, whole.Width), new(spectrum, band.Width), 2 * band.Y, Columns, band.Width);
        }
    }

    /// <summary>The transpose of <see cref="Analyse"/>.</summary>
    public void Synthesize(float* spectrum, Band band, float* plane)
    {
        using var half = new PooledBuffer<float>(2L * band.Y * Stride);
        fixed (float* x = backAlongX, y = alongY)
        {
            FloatMatrix.Multiply(new(spectrum, band.Width), new(x, Stride), new(half.Start, Stride), 2 * band.Y, band.Width, Stride);
            FloatMatrix.Multiply(new FloatMatrix(y, Rows).Transposed, new(half.Start, Stride),
                new(plane, Stride), Rows, 2 * band.Y, Stride);
        }
    }
}
