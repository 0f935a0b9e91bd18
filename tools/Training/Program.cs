using System.Globalization;
using System.Runtime.InteropServices;
using Chi2Plugins.Geophysics;
using Chi2Plugins.Training;

if (args is not ["map" or "section", _, _, _])
{
    Console.Error.WriteLine("Give map or section, a seed, the number of surveys, and the examples for each, which go to standard output.");
    return 2;
}

LatticeShape shape = args[0] == LatticeShape.Map.Name ? LatticeShape.Map : LatticeShape.Section;
int[] numbers = Array.ConvertAll(args[1..], text => int.Parse(text, CultureInfo.InvariantCulture));
(int seed, int surveys, int each) = (numbers[0], numbers[1], numbers[2]);
var seeds = new Random(seed);
int[] surveySeeds = [.. Enumerable.Range(0, surveys).Select(_ => seeds.Next())];

using Stream output = Console.OpenStandardOutput();
foreach (int[] together in surveySeeds.Chunk(4 * Environment.ProcessorCount))
{
    foreach (Half[] example in together.AsParallel().AsOrdered().SelectMany(own => Examples.Under(shape, new Random(own), each).ToArray()))
    {
        output.Write(MemoryMarshal.AsBytes(example.AsSpan()));
    }
}

return 0;
