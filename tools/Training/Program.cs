using System.Globalization;
using System.Runtime.InteropServices;
using Chi2Plugins.Training;

if (args.Length != 3)
{
    Console.Error.WriteLine("Give a seed, the number of surveys, and the examples for each. They are written to standard output.");
    return 2;
}

int[] numbers = Array.ConvertAll(args, text => int.Parse(text, CultureInfo.InvariantCulture));
(int seed, int surveys, int each) = (numbers[0], numbers[1], numbers[2]);
var seeds = new Random(seed);
int[] surveySeeds = [.. Enumerable.Range(0, surveys).Select(_ => seeds.Next())];

using Stream output = Console.OpenStandardOutput();
foreach (int[] together in surveySeeds.Chunk(Environment.ProcessorCount))
{
    foreach (Half[][] examples in together.AsParallel().AsOrdered().Select(own => Examples.Under(new Random(own), each).ToArray()))
    {
        Array.ForEach(examples, example => output.Write(MemoryMarshal.AsBytes(example.AsSpan())));
    }
}

return 0;
