namespace Chi2Plugins.Tests;

/// <summary>Keeps the developer's own plugins from every test, and from the processes that tests start.</summary>
[SetUpFixture]
public sealed class OwnHome : IDisposable
{
    private readonly Scratch home = new();

    [OneTimeSetUp]
    public void Enter() => Environment.SetEnvironmentVariable("CHI2_HOME", home.Folder);

    public void Dispose() => home.Dispose();
}
