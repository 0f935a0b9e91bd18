using System.Numerics;
using System.Runtime.Intrinsics;

namespace Chi2Plugins.Numerics;

/// <summary>As <see cref="ILanes{TVector}"/>, in single precision.</summary>
internal unsafe interface IFloatLanes<TVector>
    where TVector : struct
{
    static abstract int Count { get; }

    static abstract TVector Load(float* source);

    static abstract void Store(TVector value, float* target);

    static abstract TVector Broadcast(float value);

    static abstract TVector Add(TVector a, TVector b);

    static abstract TVector Multiply(TVector a, TVector b);

    static abstract TVector MultiplyAdd(TVector a, TVector b, TVector addend);
}

/// <summary>AVX-512. Any other processor would need two or four registers for each of these vectors, and run out of them.</summary>
internal readonly unsafe struct WideFloats : IFloatLanes<Vector512<float>>
{
    public static int Count => Vector512<float>.Count;

    public static Vector512<float> Load(float* source) => Vector512.Load(source);

    public static void Store(Vector512<float> value, float* target) => value.Store(target);

    public static Vector512<float> Broadcast(float value) => Vector512.Create(value);

    public static Vector512<float> Add(Vector512<float> a, Vector512<float> b) => a + b;

    public static Vector512<float> Multiply(Vector512<float> a, Vector512<float> b) => a * b;

    public static Vector512<float> MultiplyAdd(Vector512<float> a, Vector512<float> b, Vector512<float> addend) =>
        Vector512.MultiplyAddEstimate(a, b, addend);
}

/// <summary>Whatever the processor has.</summary>
internal readonly unsafe struct PortableFloats : IFloatLanes<Vector<float>>
{
    public static int Count => Vector<float>.Count;

    public static Vector<float> Load(float* source) => Vector.Load(source);

    public static void Store(Vector<float> value, float* target) => value.Store(target);

    public static Vector<float> Broadcast(float value) => Vector.Create(value);

    public static Vector<float> Add(Vector<float> a, Vector<float> b) => a + b;

    public static Vector<float> Multiply(Vector<float> a, Vector<float> b) => a * b;

    public static Vector<float> MultiplyAdd(Vector<float> a, Vector<float> b, Vector<float> addend) =>
        Vector.MultiplyAddEstimate(a, b, addend);
}
