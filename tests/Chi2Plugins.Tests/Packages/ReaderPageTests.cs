using static Chi2Plugins.Tests.Packages.Installation;

namespace Chi2Plugins.Tests.Packages;

[WholeSystem]
public class ReaderPageTests
{
    [Test]
    public void The_commands_of_the_page_on_readers_work()
    {
        User.CopyProfile("reader");

        string output = User.Run("reader", string.Concat(ManualTests.Blocks("docs/readers.md", "sh")));

        Assert.That(output, Does.Contain("determinism").And.Not.Contain("skipped").And.Not.Contain("warning CS"));
        Assert.That(File.ReadAllText(User.Home["reader/logged/result.json"]), Does.Contain("my-format"));
    }
}
