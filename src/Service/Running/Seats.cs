namespace Chi2Plugins.Service;

/// <summary>A worker's places for jobs. Whoever waits for several is not overtaken.</summary>
internal sealed class Seats(int count) : IDisposable
{
    private readonly SemaphoreSlim door = new(1), free = new(count);

    public async Task Take(int wanted, CancellationToken stopping)
    {
        await door.WaitAsync(stopping);
        try
        {
            for (int seat = 0; seat < wanted; seat++)
            {
                await free.WaitAsync(stopping);
            }
        }
        finally
        {
            door.Release();
        }
    }

    public void Release(int taken) => free.Release(taken);

    public void Dispose()
    {
        door.Dispose();
        free.Dispose();
    }
}
