using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Chi2Plugins.Numerics;

/// <summary>The spectrum of a convolution between two planes, without the waves that it all but wipes out.</summary>
internal sealed unsafe class PlaneKernel
{
    private readonly float[] spectrum;

    /// <param name="table">The kernel at each offset.</param>
    /// <param name="offsets">The basis of that table.</param>
    /// <param name="period">The periods of its axes.</param>
    /// <param name="widest">A band beyond which nothing can matter.</param>
    /// <param name="tolerance">The gain under which a wave is dropped, as a share of the greatest.</param>
    public PlaneKernel(float[] table, PlaneBasis offsets, (int X, int Y) period, Band widest, double tolerance)
    {
        using var buffer = new PooledBuffer<float>(widest.Size);
        fixed (float* plane = table)
        {
            offsets.Analyse(plane, widest, buffer.Start);
        }

        Band = Significant(buffer.Start, widest, tolerance);
        spectrum = new float[Band.Size];
        for (int row = 0; row < 2 * Band.Y; row++)
        {
            // Every wave but the level one stands for itself and its negative.
            float scale = (row < 2 ? 2f : 4f) / period.X / period.Y;
            Span<float> kept = spectrum.AsSpan(row * Band.Width, Band.Width);
            new Span<float>(buffer.Start + (row * widest.Width), Band.Width).CopyTo(kept);
            foreach (ref float entry in kept)
            {
                entry *= scale;
            }

            kept[0] /= 2;
        }
    }

    public Band Band { get; }

    /// <summary>Adds the convolution of a spectrum, or its transpose, to another. Both bands must cover this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct(float* source, Band sourceBand, float* target, Band targetBand, bool isTransposed)
    {
        // With i for sines along x and j for those along y, this is the product of a + bi + cj + dij and e + fi + gj + hij.
        const int Lanes = FloatMatrix.Lanes;
        var sign = Vector512.Create(isTransposed ? -1f : 1f);
        nint width = Band.Width, sourceWidth = sourceBand.Width, targetWidth = targetBand.Width;
        fixed (float* all = spectrum)
        {
            for (nint wave = 0; wave < Band.Y; wave++)
            {
                float* k = all + (2 * wave * width), s = source + (2 * wave * sourceWidth), t = target + (2 * wave * targetWidth);
                for (float* end = k + width; k < end; k += 2 * Lanes, s += 2 * Lanes, t += 2 * Lanes)
                {
                    Vector512<float> a = Vector512.Load(k), b = sign * Vector512.Load(k + Lanes);
                    Vector512<float> c = sign * Vector512.Load(k + width), d = Vector512.Load(k + width + Lanes);
                    Vector512<float> e = Vector512.Load(s), f = Vector512.Load(s + Lanes);
                    Vector512<float> g = Vector512.Load(s + sourceWidth), h = Vector512.Load(s + sourceWidth + Lanes);
                    Accumulate(t, (a * e) - (b * f) - ((c * g) - (d * h)));
                    Accumulate(t + Lanes, (a * f) + (b * e) - ((c * h) + (d * g)));
                    Accumulate(t + targetWidth, (a * g) + (c * e) - ((b * h) + (d * f)));
                    Accumulate(t + targetWidth + Lanes, (a * h) + (d * e) + ((b * g) + (c * f)));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(float* target, Vector512<float> term) => (Vector512.Load(target) + term).Store(target);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Band Significant(float* spectrum, Band band, double tolerance)
    {
        Span<float> byRow = stackalloc float[band.Y], byPanel = stackalloc float[band.Width / FloatMatrix.Panel];
        float greatest = 0;
        for (int row = 0; row < 2 * band.Y; row++)
        {
            for (int column = 0; column < band.Width; column++)
            {
                float size = MathF.Abs(spectrum[(row * band.Width) + column]);
                ref float inRow = ref byRow[row / 2], inPanel = ref byPanel[column / FloatMatrix.Panel];
                (inRow, inPanel, greatest) =
                    (size > inRow ? size : inRow, size > inPanel ? size : inPanel, size > greatest ? size : greatest);
            }
        }

        static int Needed(Span<float> sizes, double least)
        {
            int count = sizes.Length;
            while (count > 1 && sizes[count - 1] <= least)
            {
                count--;
            }

            return count;
        }

        return new Band(FloatMatrix.Lanes * Needed(byPanel, tolerance * greatest), Needed(byRow, tolerance * greatest));
    }
}
