using System.Numerics;
using System.Runtime.CompilerServices;

namespace Chi2Plugins.Numerics;

/// <summary>The linear map from a stack of layers to one plane, plane[p, q] = Σ kernel[p + i, q + j, k] · stack[i, j, k], by FFT.</summary>
/// <remarks>
/// Arrays have their first index fastest. Each SIMD lane carries two layers a and b as a − ib, and the layers are summed in the frequency
/// domain, so only one plane is transformed back. The transform is symmetric, so the transposed map is the same steps in reverse.
/// Products may run on several threads at once, and do not depend on the number of cores.
/// </remarks>
public sealed unsafe class LayeredCorrelation
{
    private readonly Fft alongX, alongY;
    private readonly (int X, int Y, int Layers) stack;
    private readonly (int X, int Y) plane;
    private readonly int groups;

    // The conjugate spectrum of the kernel, by x frequency, then group of layers, then y frequency.
    private readonly ComplexLanes[] spectrum;

    /// <summary>Transforms a kernel that has stack + plane − 1 entries along x and along y for each layer.</summary>
    public LayeredCorrelation(double[] kernel, (int X, int Y, int Layers) stack, (int X, int Y) plane)
    {
        (int width, int height) = (stack.X + plane.X - 1, stack.Y + plane.Y - 1);
        ArgumentOutOfRangeException.ThrowIfNotEqual(kernel.Length, (long)width * height * stack.Layers, nameof(kernel));
        (this.stack, this.plane, alongX, alongY) = (stack, plane, new Fft(width), new Fft(height));
        groups = (stack.Layers + LayersPerGroup - 1) / LayersPerGroup;
        spectrum = new ComplexLanes[alongX.Length * groups * alongY.Length];
        double scale = 1.0 / alongX.Length / alongY.Length;
        using var line = new PooledBuffer<ComplexLanes>(Math.Max(alongX.Length, alongY.Length));
        fixed (ComplexLanes* target = spectrum)
        {
            TransformRows(kernel, width, height, 0, groups * height, target, alongY.Length, line.Start);
            for (ComplexLanes* column = target; column < target + spectrum.Length; column += alongY.Length)
            {
                Copy(column, line.Start, height);
                alongY.Transform(line.Start, height);
                for (int f = 0; f < alongY.Length; f++)
                {
                    ComplexLanes value = line.Start[alongY.Places[f]];
                    column[f] = scale * new ComplexLanes(value.Re, -value.Im);
                }
            }
        }
    }

    private delegate void LineWork(int from, int to, ComplexLanes* line);

    private static int LayersPerGroup => 2 * ComplexLanes.Count;

    /// <summary>Overwrites a plane with the correlation of the kernel and a stack.</summary>
    public void Apply(double[] layers, double[] result)
    {
        using var rowBuffer = new PooledBuffer<ComplexLanes>((long)alongX.Length * groups * stack.Y);
        using var sumBuffer = new PooledBuffer<Complex>((long)alongX.Length * alongY.Length);
        ComplexLanes* rows = rowBuffer.Start;
        Complex* sum = sumBuffer.Start;
        Share(groups * stack.Y, alongX.Work, (from, to, line) => TransformRows(layers, stack.X, stack.Y, from, to, rows, stack.Y, line));
        Share(alongX.Length, groups * alongY.Work, (from, to, line) => SumColumns(rows, from, to, sum, line));
        TransformPlane(sum, alongY, (alongX.Length, alongY.Length), 1, alongY.Length, plane.Y);
        TransformPlane(sum, alongX, (plane.Y, 1), alongY.Length, alongX.Length, plane.X);
        for (int q = 0; q < plane.Y; q++)
        {
            for (int p = 0; p < plane.X; p++)
            {
                result[(q * plane.X) + p] = sum[(p * alongY.Length) + q].Real;
            }
        }
    }

    /// <summary>Overwrites a stack with the transposed map of a plane.</summary>
    public void ApplyTransposed(double[] values, double[] layers)
    {
        using var rowBuffer = new PooledBuffer<ComplexLanes>((long)alongX.Length * groups * stack.Y);
        using var sourceBuffer = new PooledBuffer<Complex>((long)alongX.Length * alongY.Length);
        ComplexLanes* rows = rowBuffer.Start;
        Complex* source = sourceBuffer.Start;
        for (int p = 0; p < plane.X; p++)
        {
            for (int q = 0; q < plane.Y; q++)
            {
                source[(p * alongY.Length) + q] = values[(q * plane.X) + p];
            }
        }

        TransformPlane(source, alongX, (plane.Y, 1), alongY.Length, plane.X, alongX.Length);
        TransformPlane(source, alongY, (alongX.Length, alongY.Length), 1, plane.Y, alongY.Length);
        Share(alongX.Length, groups * alongY.Work, (from, to, line) => SpreadColumns(source, from, to, rows, line));
        Share(groups * stack.Y, alongX.Work, (from, to, line) => RestoreRows(rows, from, to, layers, line));
    }

    private static void Copy(ComplexLanes* source, ComplexLanes* target, int count) =>
        new Span<ComplexLanes>(source, count).CopyTo(new Span<ComplexLanes>(target, count));

    // Each thread gets room for two lines.
    private void Share(int count, double workOfEach, LineWork work) =>
        Threads.Split(count, count * workOfEach * ComplexLanes.Count, (from, to) =>
    {
        using var line = new PooledBuffer<ComplexLanes>(2 * Math.Max(alongX.Length, alongY.Length));
        work(from, to, line.Start);
    });

    // Rows count through y, then through groups. Their spectra go to columns that begin columnStride apart.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TransformRows(
        double[] layers, int width, int height, int from, int to, ComplexLanes* columns, int columnStride, ComplexLanes* line)
    {
        for (int row = from; row < to; row++)
        {
            (int group, int j) = Math.DivRem(row, height);
            int present = Math.Min(LayersPerGroup, stack.Layers - (group * LayersPerGroup));
            new Span<ComplexLanes>(line, present < LayersPerGroup ? width : 0).Clear();
            for (int lane = 0; lane < present; lane++)
            {
                double* target = (double*)line + lane;
                double sign = lane < ComplexLanes.Count ? 1 : -1;
                foreach (double value in layers.AsSpan(((((group * LayersPerGroup) + lane) * height) + j) * width, width))
                {
                    *target = sign * value;
                    target += LayersPerGroup;
                }
            }

            alongX.Transform(line, width);
            ComplexLanes* entry = columns + (group * columnStride) + j;
            foreach (int place in alongX.Places)
            {
                *entry = line[place];
                entry += groups * columnStride;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RestoreRows(ComplexLanes* columns, int from, int to, double[] layers, ComplexLanes* line)
    {
        for (int row = from; row < to; row++)
        {
            for (nint f = 0, count = alongX.Length, stride = groups * stack.Y; f < count; f++)
            {
                line[f] = columns[(f * stride) + row];
            }

            alongX.Transform(line, alongX.Length);
            (int group, int j) = Math.DivRem(row, stack.Y);
            ReadOnlySpan<int> places = alongX.Places.AsSpan(0, stack.X);
            for (int lane = 0, layer = group * LayersPerGroup; lane < LayersPerGroup && layer < stack.Layers; lane++, layer++)
            {
                Span<double> target = layers.AsSpan(((layer * stack.Y) + j) * stack.X, places.Length);
                for (int i = 0; i < places.Length; i++)
                {
                    target[i] = ((double*)(line + places[i]))[lane];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumColumns(ComplexLanes* columns, int from, int to, Complex* sum, ComplexLanes* line)
    {
        int[] places = alongY.Places;
        ComplexLanes* total = line + places.Length;
        for (int x = from; x < to; x++)
        {
            new Span<ComplexLanes>(total, places.Length).Clear();
            for (int column = x * groups; column < (x + 1) * groups; column++)
            {
                Copy(columns + (column * stack.Y), line, stack.Y);
                alongY.Transform(line, stack.Y);
                ReadOnlySpan<ComplexLanes> kernel = spectrum.AsSpan(column * places.Length, places.Length);
                for (int f = 0; f < places.Length; f++)
                {
                    total[f] += kernel[f] * line[places[f]];
                }
            }

            for (int f = 0; f < places.Length; f++)
            {
                sum[(x * places.Length) + f] = new Complex(Vector.Sum(total[f].Re), Vector.Sum(total[f].Im));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SpreadColumns(Complex* source, int from, int to, ComplexLanes* columns, ComplexLanes* line)
    {
        int[] places = alongY.Places;
        for (int column = from * groups; column < to * groups; column++)
        {
            ReadOnlySpan<ComplexLanes> kernel = spectrum.AsSpan(column * places.Length, places.Length);
            Complex* factors = source + (column / groups * places.Length);
            for (int f = 0; f < kernel.Length; f++)
            {
                line[f] = kernel[f] * factors[f];
            }

            alongY.Transform(line, places.Length);
            for (int j = 0, height = stack.Y; j < height; j++)
            {
                columns[(column * height) + j] = line[places[j]];
            }
        }
    }

    // Transforms lines of a single plane in place, one to a lane, from their first `filled` entries to their first `kept`.
    private void TransformPlane(Complex* values, Fft fft, (int Count, int Stride) lines, int step, int filled, int kept) => Share(
        (lines.Count + ComplexLanes.Count - 1) / ComplexLanes.Count,
        fft.Work,
        [MethodImpl(MethodImplOptions.AggressiveOptimization)] (from, to, line) =>
        {
            int lanes = ComplexLanes.Count;
            for (int first = from * lanes; first < to * lanes; first += lanes)
            {
                int present = Math.Min(lanes, lines.Count - first), stride = lines.Stride;
                new Span<ComplexLanes>(line, present < lanes ? filled : 0).Clear();
                Complex* entry = values + (first * stride);
                for (int i = 0; i < filled; i++, entry += step)
                {
                    double* parts = (double*)(line + i);
                    for (int lane = 0; lane < present; lane++)
                    {
                        (parts[lane], parts[lanes + lane]) = (entry[lane * stride].Real, entry[lane * stride].Imaginary);
                    }
                }

                fft.Transform(line, filled);
                entry = values + (first * stride);
                foreach (int place in fft.Places.AsSpan(0, kept))
                {
                    double* parts = (double*)(line + place);
                    for (int lane = 0; lane < present; lane++)
                    {
                        entry[lane * stride] = new Complex(parts[lane], parts[lanes + lane]);
                    }

                    entry += step;
                }
            }
        });
}
