using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Chi2Plugins.Numerics;

/// <summary>The spectrum of a convolution between two planes, without the waves that it all but wipes out.</summary>
internal sealed unsafe class PlaneKernel
{
    private const int CacheLine = 64;

    /// <summary>Pinned, so that the spectrum within it stays on a cache line.</summary>
    private readonly float[] storage;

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
        storage = GC.AllocateUninitializedArray<float>(Band.Size + FloatMatrix.Lanes, pinned: true);
        for (int row = 0; row < 2 * Band.Y; row++)
        {
            // Every wave but the level one stands for itself and its negative.
            float scale = (row < 2 ? 2f : 4f) / period.X / period.Y;
            var kept = new Span<float>(Spectrum + (row * Band.Width), Band.Width);
            new Span<float>(buffer.Start + (row * widest.Width), Band.Width).CopyTo(kept);
            foreach (ref float entry in kept)
            {
                entry *= scale;
            }

            kept[0] /= 2;
        }
    }

    public Band Band { get; }

    private float* Spectrum => (float*)(((nint)Unsafe.AsPointer(ref storage[0]) + CacheLine - 1) & -CacheLine);

    /// <summary>
    /// Adds the convolution of a spectrum, or its transpose, to another, for some waves along y. Both bands must cover this one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct(float* source, Band sourceBand, float* target, Band targetBand, bool isTransposed, (int From, int To) waves)
    {
        if (Vector512.IsHardwareAccelerated)
        {
            AddProduct<WideFloats, Vector512<float>>(source, sourceBand.Width, target, targetBand.Width, isTransposed ? -1 : 1, waves);
        }
        else
        {
            AddProduct<PortableFloats, Vector<float>>(source, sourceBand.Width, target, targetBand.Width, isTransposed ? -1 : 1, waves);
        }
    }

    /// <summary>With i for sines along x and j for those along y, this is the product of a + bi + cj + dij and e + fi + gj + hij.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void AddProduct<T, TVector>(
        float* source, nint sourceWidth, float* target, nint targetWidth, float signOfSines, (int From, int To) waves)
        where T : IFloatLanes<TVector>
        where TVector : struct
    {
        const int Lanes = FloatMatrix.Lanes;
        (TVector sign, TVector minus, nint width) = (T.Broadcast(signOfSines), T.Broadcast(-1), Band.Width);
        for (nint wave = waves.From; wave < Math.Min(waves.To, Band.Y); wave++)
        {
            float* kernels = Spectrum + (2 * wave * width), sources = source + (2 * wave * sourceWidth);
            float* targets = target + (2 * wave * targetWidth);
            for (nint x = 0; 2 * x < width; x += T.Count)
            {
                nint place = x + (x & -Lanes);
                float* k = kernels + place, s = sources + place, t = targets + place;
                TVector a = T.Load(k), b = T.Multiply(sign, T.Load(k + Lanes));
                TVector c = T.Multiply(sign, T.Load(k + width)), d = T.Load(k + width + Lanes);
                TVector e = T.Load(s), f = T.Load(s + Lanes), g = T.Load(s + sourceWidth), h = T.Load(s + sourceWidth + Lanes);
                TVector minusF = T.Multiply(minus, f), minusG = T.Multiply(minus, g), minusH = T.Multiply(minus, h);
                Add(t, a, e, b, minusF, c, minusG, d, h);
                Add(t + Lanes, a, f, b, e, c, minusH, d, minusG);
                Add(t + targetWidth, a, g, b, minusH, c, e, d, minusF);
                Add(t + targetWidth + Lanes, a, h, b, g, c, f, d, e);
            }
        }

        // The sum may be far greater than the terms, so it is rounded only once.
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Add(float* sum, TVector a, TVector p, TVector b, TVector q, TVector c, TVector r, TVector d, TVector s) =>
            T.Store(T.Add(T.Load(sum), T.MultiplyAdd(a, p, T.MultiplyAdd(b, q, T.MultiplyAdd(c, r, T.Multiply(d, s))))), sum);
    }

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
