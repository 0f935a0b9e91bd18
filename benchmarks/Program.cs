using Chi2Plugins.Benchmarks;

Dictionary<string, Action> suites = new()
{
    ["studies"] = Timings.Studies,
    ["profiles"] = Timings.Profiles,
    ["general"] = Timings.GeneralForm,
    ["pictures"] = Pictures.Run,
    ["bounds"] = BoundMethods.Run,
    ["surveys"] = Volumes.Surveys,
    ["million"] = Volumes.Million,
    ["canobie"] = Volumes.Canobie,
    ["kernels"] = Kernels.Run,
    ["readers"] = Readers.Run,
    ["auto"] = AutoAccuracy.Run,
    ["focusing"] = FocusingAccuracy.Run,
    ["field"] = FieldAccuracy.Models,
    ["signs"] = FieldAccuracy.Signs,
    ["weighting"] = FieldAccuracy.Weighting,
    ["ranges"] = FieldAccuracy.Ranges,
    ["outliers"] = FieldAccuracy.Outliers,
    ["fieldlike"] = Fieldlike.Accuracy,
    ["untidy"] = Fieldlike.UntidyAccuracy,
    ["geology"] = Provinces.Run,
    ["wide"] = Provinces.RunWide,
    ["peer"] = Peer.Run,
    ["doubts"] = Fieldlike.Doubts,
    ["remanence"] = Directions.Accuracy,
    ["remanence-speed"] = Directions.Speed,
    ["joint"] = Joint.Run,
    ["weights"] = AutoWeights.Run,
    ["basins"] = Basins.Accuracy,
    ["basin-speed"] = Basins.Speed,
    ["scale"] = Scale.Run,
    ["faults"] = Faults.Run,
    ["service"] = ServiceTimes.Run,
};

if (args.Except(suites.Keys).Any())
{
    Console.Error.WriteLine($"Choose among: {string.Join(", ", suites.Keys)}. With no name, studies and profiles run.");
    return 2;
}

foreach (string name in args is [] ? ["studies", "profiles"] : args)
{
    Console.WriteLine($"\n{name}");
    suites[name]();
}

return 0;
