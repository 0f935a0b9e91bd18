using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>The solver's loop: ask the stabilizer for a penalty and the estimator for α, solve, and repeat until the model settles.</summary>
internal sealed class Inversion
{
    private readonly InversionRequest request;
    private readonly SolverOptions options;
    private readonly CancellationToken cancellation;
    private readonly DataWeighting weighting;
    private readonly WeightedOperator forward;
    private readonly AlphaChooser chooser;
    private readonly Box box;
    private readonly double[] data, reference, cellWeights;
    private readonly List<SolverStep> history = [];
    private int[]? order;
    private bool isLarge;
    private double contrast;

    /// <summary>What is kept of the first step: its problem only for an appraisal, since that is large.</summary>
    private (Quadratic? Problem, double Lambda, Spectrum Spectrum)? first;

    /// <summary>The standard deviation of the weighted data, once it is known.</summary>
    private double? sigma;

    private Inversion(InversionRequest request, CancellationToken cancellation)
    {
        (this.request, options, this.cancellation) = (request, request.Options, cancellation);
        Mesh mesh = request.Mesh;
        weighting = new DataWeighting(request.Sigma, request.Covariance, request.Regional);
        forward = new WeightedOperator(request.Operator, weighting);
        chooser = new AlphaChooser(request.Estimator, request.AlphaOptions);
        box = Box.Create(mesh.Count, request.Lower, request.Upper);
        sigma = weighting.Sigma;
        data = request.Regional is null ? [.. request.Data] : Vectors.Difference(request.Data, request.Regional.Before(request.Data, weighting));
        weighting.Apply(data);
        reference = request.Reference ?? new double[mesh.Count];
        cellWeights = new double[mesh.Count];
        for (int cell = 0; cell < mesh.Count; cell++)
        {
            cellWeights[cell] = (request.CellWeights?[cell] ?? 1) * Math.Sqrt(mesh.RelativeVolume(cell));
        }
    }

    private double Sigma => sigma ?? 1;

    public static Solution Solve(InversionRequest request, Action<SolverStep>? progress = null, CancellationToken cancellation = default) =>
        new Inversion(request, cancellation).Run(progress);

    private Solution Run(Action<SolverStep>? progress)
    {
        double[] previous = reference, model = options.Start == StartingModel.Regularized && request.Stabilizer.Reweights ? RegularizedStart() : reference;
        Choice? choice = null;
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            choice = MayKeep(choice) ? choice : null;
            PenaltyMatrix penalty = CacheAt(model)?.FirstPenalty(request.Stabilizer, () => NextPenalty(model, previous)) ?? NextPenalty(model, previous);
            double[] centre = options.Penalize == PenaltyTarget.Update && request.Stabilizer.Reweights ? model : reference;
            Quadratic problem = Pose(penalty, centre);

            (Face face, Spectrum spectrum, Estimate estimate, _) = choice ??= ChooseAlpha(problem, centre, model);
            double lambda = estimate.Alpha * Sigma;
            (double[] x, bool solved) = options.Bounding == BoundHandling.Clip
                ? (face.Solve(lambda), true)
                : face.SolveWithinBounds(problem, lambda, Vectors.Difference(model, centre));
            (previous, model) = (model, ModelAt(x, problem, centre));
            first ??= (options.Appraise ? problem : null, lambda, spectrum with { ResidualSource = null });

            // Where no bound interferes, the factorization knows the residual at far less cost than the operator.
            bool isInterior = problem.Precise && face.Free.Length == x.Length && box.Inside(face.Free, model).Length == x.Length;
            double[] residual = Vectors.Scaled(isInterior ? face.Residual(lambda) : Vectors.Difference(data, forward.Apply(model)), 1 / Sigma);
            history.Add(Record(estimate, residual, penalty.Value(Vectors.Difference(model, centre)), model, previous));
            progress?.Invoke(history[^1]);

            bool settled = !NeedsAnotherStep(model, face) || (!penalty.IsProvisional && StopTest.IsMet(options, history, data.Length, model));
            if (settled || history.Count >= options.MaxIterations)
            {
                return Conclude(model, residual, settled && solved, choice, problem);
            }
        }
    }

    /// <summary>On the large-scale path a spectrum costs far more than a solve, so an α that has settled serves a few more steps.</summary>
    private bool MayKeep(Choice? choice) => isLarge
        && options is { Bounding: BoundHandling.Constrain, Penalize: PenaltyTarget.Model }
        && history is [.., SolverStep before, SolverStep last]
        && Math.Abs(Math.Log(last.Alpha / before.Alpha)) < 0.05
        && history.Count - choice!.Step < 5;

    /// <summary>The paper's start: the depth-weighted smallest model at α = (n/m) · max γ / mean γ.</summary>
    private double[] RegularizedStart()
    {
        var penalty = new Penalty(reference.Length);
        for (int cell = 0; cell < reference.Length; cell++)
        {
            penalty.Add(cell, cellWeights[cell]);
        }

        Quadratic problem = Pose(new PenaltyMatrix(penalty), reference);
        order = null;
        (Face face, Spectrum spectrum) = Examine(problem, reference, reference);
        double alpha = (double)reference.Length / data.Length * spectrum.Gamma[0] * spectrum.Multiplicity.ToArray().Sum()
            / Vectors.Dot(spectrum.Gamma, spectrum.Multiplicity);
        return ModelAt(face.Solve(alpha * Sigma), problem, reference);
    }

    /// <summary>The shared factorizations, for as long as the penalty does not depend on the data.</summary>
    private FactorCache? CacheAt(double[] model) => model == reference || !request.Stabilizer.Reweights ? request.Cache : null;

    private PenaltyMatrix NextPenalty(double[] model, double[] previous) => new(request.Stabilizer.NextPenalty(new StabilizerContext
    {
        Mesh = request.Mesh,
        CellWeights = cellWeights,
        Model = Vectors.Difference(model, reference),
        PreviousModel = Vectors.Difference(previous, reference),
        Contrast = contrast = contrast > 0 ? contrast : Contrast.Of(Vectors.Difference(model, reference), box.Around(reference)),
        Step = history.Count,
    }));

    private Quadratic Pose(PenaltyMatrix penalty, double[] centre)
    {
        if (order is null)
        {
            int[]? factored = Paths.OrderToFactor(request, penalty);
            (order, isLarge) = (factored ?? [.. Enumerable.Range(0, centre.Length)], factored is null);
        }

        double[] unexplained = Vectors.Difference(data, forward.Apply(centre));
        return new Quadratic(forward, unexplained, penalty, box.Around(centre), order, Precise: !request.Stabilizer.Reweights && !isLarge, cancellation)
        {
            Stencil = isLarge ? Paths.StencilOf(penalty, request.Mesh) : null,
        };
    }

    /// <summary>Where the estimator infers σ, that level is kept from then on, and the choice is made again with it.</summary>
    private Choice ChooseAlpha(Quadratic problem, double[] centre, double[] model)
    {
        (Face face, Spectrum spectrum) = Examine(problem, centre, model);
        double[] offset = Vectors.Difference(centre, reference);
        (Estimate, Spectrum) Choose(Spectrum from) => chooser.Choose(
            from, alpha => Vectors.Sum(offset, 1, face.Solve(alpha * Sigma)), alpha => face.Deepen(alpha * Sigma) ? SpectrumOf(face, centre) : null);
        (Estimate estimate, spectrum) = Choose(spectrum);
        if (estimate.InferredSigma is not null)
        {
            sigma = estimate.InferredSigma;
            (estimate, spectrum) = Choose(SpectrumOf(face, centre)!);
        }

        bool isOnFace = face.Free.Length < centre.Length && !problem.Penalty.IsProvisional;
        return new Choice(face, spectrum, isOnFace ? chooser.Steady(estimate, history) : estimate, history.Count);
    }

    private Spectrum? SpectrumOf(Face face, double[] centre) =>
        face.Spectrum(Sigma, request.Expected is null ? null : Vectors.Difference(request.Expected, centre)) is Spectrum spectrum
            ? chooser.WithRange(spectrum with { IsSigmaKnown = sigma is not null, IsReweighted = request.Stabilizer.Reweights && contrast > 0 })
            : null;

    /// <summary>The face on which α is chosen, and its spectrum. Cells that the last step left on a bound stay there.</summary>
    private (Face Face, Spectrum Spectrum) Examine(Quadratic problem, double[] centre, double[] model)
    {
        Face? face = history.Count > 0 && options.Bounding == BoundHandling.Constrain
            ? problem.Restrict(box.Inside(problem.Order, model), Vectors.Difference(model, centre))
            : null;
        face?.Deepen(history[^1].Alpha * Sigma / 1.4);
        Spectrum spectrum = (face is null ? null : SpectrumOf(face, centre)) ?? SpectrumOf(face = problem.Unbounded(CacheAt(model)), centre)
            ?? throw new InputException(
                "The data say nothing about the cells that are free and penalized. Check that the operator is not zero, "
                + "that there are more data than the derivative order, and that the bounds leave room.");
        return (face!, spectrum);
    }

    /// <summary>centre + x within the box, with cells that reach a bound exactly on it despite rounding.</summary>
    private double[] ModelAt(double[] x, Quadratic problem, double[] centre)
    {
        double[] model = Vectors.Sum(centre, 1, x);
        for (int cell = 0; cell < x.Length; cell++)
        {
            model[cell] = x[cell] <= problem.Box.Lower[cell] ? box.Lower[cell] : x[cell] >= problem.Box.Upper[cell] ? box.Upper[cell] : model[cell];
        }

        return double.IsFinite(Vectors.SquaredNorm(model))
            ? box.Clip(model)
            : throw new InputException("The model overflowed. Rescale the data, their errors or the operator so that they are nearer to 1.");
    }

    private (double[] Total, double[]? Regional) Predict(double[] model)
    {
        var predicted = new double[data.Length];
        request.Operator.Apply(model, predicted);
        double[]? regional = request.Regional?.After(request.Data, predicted, weighting);
        return (regional is null ? predicted : Vectors.Sum(predicted, 1, regional), regional);
    }

    private SolverStep Record(Estimate estimate, double[] residual, double penalty, double[] model, double[] previous)
    {
        double moved = Vectors.Norm(Vectors.Difference(model, previous)), size = Vectors.Norm(model);
        double misfit = Vectors.SquaredNorm(residual) / residual.Length, change = size > 0 ? moved / size : Math.Sign(moved);
        return new SolverStep(history.Count + 1, estimate.Alpha, estimate.Status, estimate.Evaluations, misfit, penalty, change);
    }

    /// <summary>A fixed penalty needs a further step only if α was chosen on a face other than the one where the model landed.</summary>
    private bool NeedsAnotherStep(double[] model, Face face) => request.Stabilizer.Reweights
        || (request.AlphaOptions.Alpha is null && options.Bounding == BoundHandling.Constrain && !box.Inside(order!, model).SequenceEqual(face.Free));

    private Solution Conclude(double[] model, double[] residual, bool converged, Choice last, Quadratic problem)
    {
        double? inferred = weighting.Sigma is null ? sigma : null;
        double freedom = last.Spectrum.Trace(last.Estimate.Alpha);
        return new Solution
        {
            Model = model,
            Prediction = new(() => Predict(model)),
            WeightedResiduals = residual,
            History = history,
            Converged = converged,
            InferredSigma = inferred,
            Warnings = [.. Doubts.About(history, converged, sigma is not null, inferred, data.Length, freedom)],
            Curve = last.Estimate.Curve,
            Spectrum = last.Spectrum,
            FirstSpectrum = first?.Spectrum,
            Appraisal = first is not (Quadratic firstProblem, double firstLambda, _) ? null : Appraisal.Of(
                (firstProblem, firstLambda),
                (problem, last.Estimate.Alpha * Sigma),
                sigma ?? Math.Sqrt(Vectors.SquaredNorm(residual) / Math.Max(1, freedom)),
                request.HasDepth ? request.Mesh : null),
        };
    }

    /// <summary>An α, with the face and the spectrum on which it was chosen, and the number of steps before that.</summary>
    private sealed record Choice(Face Face, Spectrum Spectrum, Estimate Estimate, int Step);
}
