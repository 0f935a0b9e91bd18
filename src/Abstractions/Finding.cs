namespace Chi2Plugins;

/// <summary>A reason to doubt the input or the result.</summary>
/// <param name="Code">A stable name for its kind, in lower case with hyphens, such as <c>poor-fit</c>. Scripts may test it.</param>
/// <param name="Message">What was found and what to do about it, in whole sentences. The wording may change between releases.</param>
public sealed record Finding(string Code, string Message)
{
    private static readonly AsyncLocal<Action<Finding>?> Listener = new();

    /// <summary>The key that it says has no effect, if it is of that kind.</summary>
    internal string? UnusedKey { get; init; }

    /// <summary>Tells the user of a finding now, and records it in the results. Any plugin may call it, from any thread.</summary>
    public static void Raise(string code, string message) => new Finding(code, message).PassOn();

    /// <summary>
    /// Hands the findings that the calling code raises to a listener, until the result is disposed. The host does so for every run;
    /// a plugin's tests may do the same.
    /// </summary>
    /// <param name="listener">May be called from several threads. What it raises itself goes to the listener that it replaced.</param>
    public static IDisposable Listen(Action<Finding> listener)
    {
        Action<Finding>? outer = Listener.Value;
        Listener.Value = finding =>
        {
            using var restore = new Restore(Listener.Value);
            Listener.Value = outer;
            listener(finding);
        };
        return new Restore(outer);
    }

    /// <summary>Raises it as it is.</summary>
    internal void PassOn() => Listener.Value?.Invoke(this);

    private sealed class Restore(Action<Finding>? listener) : IDisposable
    {
        public void Dispose() => Listener.Value = listener;
    }
}
