using System.Runtime.InteropServices;
using System.Text;

namespace Chi2Plugins.Problems;

/// <summary>The program that started this one, which computes vectors for it over standard output and input.</summary>
internal sealed class Caller(Stream requests, Stream answers)
{
    /// <summary>Only whoever starts the process can set it, so no configuration can make a run wait on its input.</summary>
    private const string Consent = "CHI2_PIPE";

    private static readonly Lazy<Caller> Standard = new(() => new(Console.OpenStandardOutput(), Console.OpenStandardInput()));
    private readonly Lock turn = new();

    public static Caller Find() => Environment.GetEnvironmentVariable(Consent) == "1"
        ? Standard.Value
        : throw new InputException("The problem 'pipe' needs the program that started chi2 to answer it. Run it from that program.");

    /// <summary>Sends a line and some vectors, and waits for one vector. Numbers are little-endian doubles.</summary>
    public void Ask(string what, double[] answer, params double[][] given)
    {
        lock (turn)
        {
            try
            {
                string line = FormattableString.Invariant($"chi2:{what} {given.Sum(vector => vector.Length)} {answer.Length}\n");
                requests.Write(Encoding.ASCII.GetBytes(line));
                Array.ForEach(given, vector => requests.Write(MemoryMarshal.AsBytes(vector.AsSpan())));
                requests.Flush();
                answers.ReadExactly(MemoryMarshal.AsBytes(answer.AsSpan()));
            }
            catch (IOException error)
            {
                throw new InputException($"The program that started chi2 closed the pipe before it had answered '{what}'.", error);
            }
        }
    }
}
