namespace Chi2Plugins.Benchmarks;

/// <summary>Times and scores SimPEG beside us, on our mesh. CHI2_SIMPEG names a Python that has it.</summary>
internal static class Peer
{
    public static void Run()
    {
        if (!FieldlikeSurvey.CheckAvailable() || Environment.GetEnvironmentVariable("CHI2_SIMPEG") is not string python)
        {
            Console.WriteLine("  This suite needs CHI2_SIMPEG to name a Python with SimPEG. See ../shared/peer.py.");
            return;
        }

        FieldlikeSurvey[] surveys =
        [
            new("stock", "gravity", Seed: 1), new("dike", "magnetic", Seed: 1),
            new("sill", "magnetic", Seed: 1, Troubles: FieldlikeSurvey.Untidy), new("graben", "gravity", Seed: 1),
        ];
        Measurement baseline = Bench.Baseline("blocks3d")!;
        Console.WriteLine($"  The baseline takes {baseline}.");
        foreach (FieldlikeSurvey survey in surveys)
        {
            void Print(string name, Measurement run, string? model = null) => Bench.Print($"  {name}", run,
                note: $"{run.Seconds / baseline.Seconds:F2} of the baseline, error {(double)survey.Score(model)["error"]!:F2}");
            Measurement SimPeg(string method) =>
                Measurement.Of(python, Bench.Shared("peer.py")!, survey.Folder, $"{survey.Folder}/out", method);

            Console.WriteLine($"  {survey.Family}, {survey.Kind} {survey.Troubles}");
            Print("the default", survey.Median());
            Print("tikhonov of order 1", survey.Invert("--stabilizer", "tikhonov", "--order", "1"));

            // The first run compiles its kernels.
            Print("SimPEG, smooth", new[] { SimPeg("smooth"), SimPeg("smooth") }.MinBy(run => run.Seconds)!, $"{survey.Folder}/peer.csv");
            Print("SimPEG, sparse", SimPeg("sparse"), $"{survey.Folder}/peer.csv");
        }
    }
}
