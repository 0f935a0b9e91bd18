namespace Chi2Plugins;

/// <summary>What a problem knows of its own field and the host does not: what is implausible, and which files its users expect.</summary>
/// <remarks>
/// Every member does nothing by default, and so will those of later releases. A check calls <see cref="Finding.Raise"/> for each doubt.
/// Several threads may call one instance at once, and no member may change the arrays that it is given.
/// </remarks>
public interface IDomainKnowledge
{
    /// <summary>Checks a problem once it is loaded, whether it is then inverted or run forward.</summary>
    void CheckProblem(ProblemDefinition problem)
    {
    }

    /// <summary>Checks what the user said of the model, before the solve.</summary>
    void CheckPrior(ProblemDefinition problem, ModelPrior prior)
    {
    }

    /// <summary>Checks the solution of an inversion. The runs of a study are not checked.</summary>
    void CheckSolution(ProblemDefinition problem, ModelPrior prior, ModelFit fit)
    {
    }

    /// <summary>Writes further files of an inversion's model, directly in a folder whose files the host moves to the results.</summary>
    void WriteModel(string folder, ProblemDefinition problem, double[] model)
    {
    }

    /// <summary>Writes further files of the data that an inversion or a forward run predicts, as <see cref="WriteModel"/> does.</summary>
    void WritePredicted(string folder, ProblemDefinition problem, double[] predicted)
    {
    }
}

/// <summary>Marks the knowledge of problems whose data are a smooth field. See <see cref="ProblemDefinition.SamplesField"/>.</summary>
public interface IFieldKnowledge : IDomainKnowledge;
