namespace Chi2Plugins.Engine;

/// <summary>An installed interpreter. It runs unasked on other people's problems, so a fault in it costs only what it would add.</summary>
internal sealed record Interpreter(PluginEntry Entry, IInterpreter Plugin)
{
    public static void RaiseFailure(PluginEntry entry, string reason) => Finding.Raise(
        "interpreter-failed",
        $"The {entry.Title} failed, so the results lack what it would add. {reason} Interpreter:Skip={entry.Name} leaves it out.");

    /// <summary>Calls the plugin before the solve, when it may refuse the input.</summary>
    public T? Ask<T>(Func<IInterpreter, T?> question)
    {
        try
        {
            return question(Plugin);
        }
        catch (Exception error) when (error is not (InputException or OperationCanceledException or OutOfMemoryException))
        {
            RaiseFailure(Entry, RunRecord.Describe(error));
            return default;
        }
    }

    public void Tell(Action<IInterpreter> news) => Ask(plugin =>
    {
        news(plugin);
        return true;
    });

    public double[]? Screen(ProblemDefinition problem, ModelPrior prior) => Ask(plugin =>
    {
        double[]? deviations = plugin.Screen(problem with { Truth = null }, prior);
        return InterpretationRules.FaultIn(deviations, problem) is string fault ? throw new InvalidDataException(fault) : deviations;
    });

    /// <summary>What the plugin makes of a solution; null if it fails, or clashes with those before it.</summary>
    public Interpretation? Interpret(InterpretationContext context, Interpretation earlier)
    {
        string? fault;
        Interpretation? own = null;
        try
        {
            Plugin.CheckSolution(context.Problem, context.Prior, context.Fit);
            own = Plugin.Interpret(context);
            fault = InterpretationRules.FaultIn(own, context.Problem, earlier);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            fault = RunRecord.Describe(error);
        }

        if (fault is null)
        {
            return own;
        }

        RaiseFailure(Entry, fault);
        return null;
    }
}
