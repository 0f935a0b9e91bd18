using System.CommandLine;
using Chi2Plugins.Engine;

namespace Chi2Plugins.Host;

internal static class ForwardCommand
{
    public static Command Create(CommandContext context)
    {
        var model = new Argument<string>("MODEL") { Description = "The model file, such as an inversion's model.csv." };
        var command = new Command("forward", "Computes the data that a model predicts.") { model };
        Flags flags = context.Flags[command] = new Flags(command).WithProblem();
        command.SetAction(parsed =>
        {
            Settings settings = flags.Read(parsed, new([]))
                .With(Settings.From([new("Problem:Truth", parsed.GetValue(model))], "the MODEL argument"));
            string folder = flags.OutputFolder(parsed, "forward");
            using IDisposable showing = context.Terminal.ShowFindings();
            using IDisposable? readers = context.Inverter.Plugins.For(settings).UseReaders();
            ForwardResult result = context.Inverter.Forward(settings, context.Cancellation);
            result.Save(folder);
            double[] data = result.Problem.Data;
            context.Terminal.Print(flags.WantsJson(parsed)
                ? result.Summary().ToText().TrimEnd()
                : FormattableString.Invariant(
                    $"{result.Problem.DataQuantity}: {data.Length} values from {data.Min():G4} to {data.Max():G4}\n")
                    + $"Written to {Path.GetFullPath(Path.Combine(folder, "predicted.csv"))}");
        });
        return command;
    }
}
