using System.Text;

namespace Chi2Plugins.Tests;

/// <summary>
/// Damages a file in seeded ways, to show that a reader gives a result or an <see cref="InputException"/> and nothing else.
/// </summary>
internal static class Mutations
{
    private static readonly byte[][] Splices =
    [
        [0], [0xFF, 0xFF, 0xFF, 0xFF], [0xFF, 0xFF, 0xFF, 0x7F], [0, 0, 0, 0x80], [0, 0, 0, 0],
        .. "0|-1|1000000000|99999999999999999999|1e308|1e999|NaN|\n|\r|\t| |,|;|\"|*|%|!|/|(|.".Split('|').Select(Encoding.ASCII.GetBytes),
    ];

    public static void Check(string sample, Action<FileInfo> read, int count = 300) => Check(Encoding.UTF8.GetBytes(sample), read, count);

    /// <summary>Reads the sample, which must be sound, and then one mutant for each seed below <paramref name="count"/>.</summary>
    public static void Check(byte[] sample, Action<FileInfo> read, int count = 300)
    {
        using var scratch = new Scratch();
        void Read(byte[] bytes)
        {
            File.WriteAllBytes(scratch["sample"], bytes);
            read(new FileInfo(scratch["sample"]));
        }

        Read(sample);
        for (int seed = 0; seed < count; seed++)
        {
            byte[] mutant = Mutate(sample, new Random(seed));
            try
            {
                Read(mutant);
            }
            catch (InputException error)
            {
                Assert.That(error.Message, Is.Not.Empty);
            }
            catch (Exception error)
            {
                Assert.Fail($"Seed {seed}: {error}\nThe file, in base 64: {Convert.ToBase64String(mutant)}");
            }
        }
    }

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        for (int left = random.Next(1, 4); left > 0 && bytes.Length > 0; left--)
        {
            // The lesser of two draws favours the header, where damage does most.
            int from = Math.Min(random.Next(bytes.Length), random.Next(bytes.Length));
            int to = Math.Min(bytes.Length, from + random.Next(1, 17));
            byte[] splice = Splices[random.Next(Splices.Length)];
            bytes = random.Next(8) switch
            {
                0 => bytes[..from],
                1 => [.. bytes[..from], .. bytes[to..]],
                2 => [.. bytes[..to], .. bytes[from..]],
                3 => [.. bytes[..from], .. splice, .. bytes[from..]],
                4 or 5 => [.. bytes[..from], .. splice, .. bytes.Skip(from + splice.Length)],
                6 => [.. bytes[..from], (byte)random.Next(256), .. bytes[(from + 1)..]],
                _ => [.. bytes[..from], (byte)(bytes[from] ^ (1 << random.Next(8))), .. bytes[(from + 1)..]],
            };
        }

        return bytes;
    }
}
