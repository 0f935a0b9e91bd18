using System.Numerics;
using System.Runtime.Intrinsics;

namespace Chi2Plugins.Numerics;

/// <summary>The few SIMD operations that the kernels need, so that each is written once for every vector width.</summary>
internal unsafe interface ILanes<TVector>
    where TVector : struct
{
    static abstract int Count { get; }

    static abstract TVector Load(double* source);

    /// <summary>Loads and widens floats. It may read twice as many as it uses.</summary>
    static abstract TVector Load(float* source);

    static abstract void Store(TVector value, double* target);

    static abstract TVector Broadcast(double value);

    static abstract TVector MultiplyAdd(TVector a, TVector b, TVector addend);

    static abstract double Sum(TVector value);
}

/// <summary>AVX-512, which <see cref="Vector{T}"/> does not use by default.</summary>
internal readonly unsafe struct WideLanes : ILanes<Vector512<double>>
{
    public static int Count => Vector512<double>.Count;

    public static Vector512<double> Load(double* source) => Vector512.Load(source);

    public static Vector512<double> Load(float* source) => Vector512.WidenLower(Vector256.Load(source).ToVector512Unsafe());

    public static void Store(Vector512<double> value, double* target) => value.Store(target);

    public static Vector512<double> Broadcast(double value) => Vector512.Create(value);

    public static Vector512<double> MultiplyAdd(Vector512<double> a, Vector512<double> b, Vector512<double> addend) =>
        Vector512.MultiplyAddEstimate(a, b, addend);

    public static double Sum(Vector512<double> value) => Vector512.Sum(value);
}

/// <summary>Whatever the processor has: AVX2, SSE, NEON, or plain arithmetic.</summary>
internal readonly unsafe struct PortableLanes : ILanes<Vector<double>>
{
    public static int Count => Vector<double>.Count;

    public static Vector<double> Load(double* source) => Vector.Load(source);

    public static Vector<double> Load(float* source) => Vector.WidenLower(Vector.Load(source));

    public static void Store(Vector<double> value, double* target) => value.Store(target);

    public static Vector<double> Broadcast(double value) => Vector.Create(value);

    public static Vector<double> MultiplyAdd(Vector<double> a, Vector<double> b, Vector<double> addend) =>
        Vector.MultiplyAddEstimate(a, b, addend);

    public static double Sum(Vector<double> value) => Vector.Sum(value);
}
