using System.Buffers;

namespace Chi2Plugins.Numerics;

/// <summary>Working memory from the shared pool, pinned and aligned to a cache line. It starts with arbitrary contents.</summary>
internal unsafe struct PooledBuffer<T> : IDisposable
    where T : unmanaged
{
    private const int CacheLine = 64;
    private readonly double[] array;
    private MemoryHandle pin;

    public PooledBuffer(long count)
    {
        array = ArrayPool<double>.Shared.Rent(checked((int)(((count * sizeof(T)) + CacheLine) / sizeof(double)) + 1));
        pin = array.AsMemory().Pin();
    }

    public T* Start => (T*)(((nint)pin.Pointer + CacheLine - 1) & -CacheLine);

    public void Dispose()
    {
        pin.Dispose();
        ArrayPool<double>.Shared.Return(array);
    }
}
