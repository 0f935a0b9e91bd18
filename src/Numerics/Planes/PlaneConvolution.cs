using System.Runtime.CompilerServices;

namespace Chi2Plugins.Numerics;

/// <summary>The linear map from one stack of planes to another, in which each target is a sum of convolutions of the sources.</summary>
/// <remarks>Products may run on several threads at once, and do not depend on the number of cores.</remarks>
internal sealed unsafe class PlaneConvolution
{
    private const int WavesAtOnce = 8;
    private readonly PlaneKernel[,] kernels;
    private readonly Side sources, targets;
    private readonly double work;

    /// <param name="sourceBasis">The basis of the source planes.</param>
    /// <param name="targetBasis">That of the target planes.</param>
    /// <param name="kernels">The kernel for each target and source.</param>
    public PlaneConvolution(PlaneBasis sourceBasis, PlaneBasis targetBasis, PlaneKernel[,] kernels)
    {
        this.kernels = kernels;
        int[] eachTarget = [.. Enumerable.Range(0, kernels.GetLength(0))], eachSource = [.. Enumerable.Range(0, kernels.GetLength(1))];
        sources = new(sourceBasis, Array.ConvertAll(eachSource, s => eachTarget.Select(t => kernels[t, s].Band).Aggregate(Band.Max)));
        targets = new(targetBasis, Array.ConvertAll(eachTarget, t => eachSource.Select(s => kernels[t, s].Band).Aggregate(Band.Max)));
        work = sources.Bands.Sum(band => band.Size * (sourceBasis.Columns / 2.0));
    }

    public void Apply(float[] sourcePlanes, float[] targetPlanes) => Map(sources, sourcePlanes, targets, targetPlanes, isTransposed: false);

    public void ApplyTransposed(float[] targetPlanes, float[] sourcePlanes) =>
        Map(targets, targetPlanes, sources, sourcePlanes, isTransposed: true);

    private void Map(Side from, float[] input, Side to, float[] output, bool isTransposed)
    {
        using var buffer = new PooledBuffer<float>(from.Starts[^1]);
        float* spectra = buffer.Start;
        Threads.Each(from.Bands.Length, work, plane =>
        {
            fixed (float* values = &input[plane * from.Basis.PlaneSize])
            {
                from.Basis.Analyse(values, from.Bands[plane], spectra + from.Starts[plane]);
            }
        });
        using var outcome = new PooledBuffer<float>(to.Starts[^1]);
        float* sums = outcome.Start;
        Threads.Share(work, (part, parts) =>
        {
            Mix(from, spectra, to, sums, isTransposed, (part, parts));
            for (int plane = part; plane < to.Bands.Length; plane += parts)
            {
                fixed (float* values = &output[plane * to.Basis.PlaneSize])
                {
                    to.Basis.Synthesize(sums + to.Starts[plane], to.Bands[plane], values);
                }
            }
        });
    }

    /// <summary>Sums the spectra of every so-manieth plane, a few waves at a time, so that only the kernels come from afar.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Mix(Side from, float* spectra, Side to, float* sums, bool isTransposed, (int First, int Step) planes)
    {
        for (int wave = 0; wave < to.MostWaves; wave += WavesAtOnce)
        {
            for (int plane = planes.First; plane < to.Bands.Length; plane += planes.Step)
            {
                Band band = to.Bands[plane];
                float* sum = sums + to.Starts[plane];
                new Span<float>(sum + (2 * wave * band.Width), 2 * Math.Clamp(band.Y - wave, 0, WavesAtOnce) * band.Width).Clear();
                for (int other = 0; other < from.Bands.Length; other++)
                {
                    PlaneKernel kernel = isTransposed ? kernels[other, plane] : kernels[plane, other];
                    kernel.AddProduct(spectra + from.Starts[other], from.Bands[other], sum, band, isTransposed, (wave, wave + WavesAtOnce));
                }
            }
        }
    }

    private sealed record Side(PlaneBasis Basis, Band[] Bands)
    {
        public int MostWaves { get; } = Bands.Max(band => band.Y);

        public long[] Starts { get; } =
            [.. Enumerable.Range(0, Bands.Length + 1).Select(count => Bands.Take(count).Sum(band => (long)band.Size))];
    }
}
