using Chi2Plugins.Numerics;

namespace Chi2Plugins.Solver;

/// <summary>
/// The solver's loop: ask the stabilizer for a penalty and the estimator for α, solve, and repeat until the model settles.
/// </summary>
internal sealed class Inversion(InversionRequest request, WeightedProblem whole, CancellationToken cancellation)
{
    private readonly SolverOptions options = request.Options;
    private readonly AlphaChooser chooser = new(request.Estimator, request.AlphaOptions);
    private readonly List<SolverStep> history = [];
    private readonly double[] reference = whole.Reference;
    private SolutionPath? path;
    private double contrast;

    /// <summary>The standard deviation of the weighted data, once it is known.</summary>
    private double? sigma = whole.Sigma;

    /// <summary>What is kept of the first step: its problem only for an appraisal, since that is large.</summary>
    private (Quadratic? Problem, double Lambda, Spectrum Spectrum)? first;

    private double Sigma => sigma ?? 1;

    private bool Reweights => request.Stabilizer.Reweights;

    private bool Constrains => options.Bounding == BoundHandling.Constrain;

    public static Solution Solve(InversionRequest request, Action<SolverStep>? progress = null, CancellationToken cancellation = default) =>
        new Inversion(request, new WeightedProblem(request, cancellation), cancellation).Run(progress);

    private Solution Run(Action<SolverStep>? progress)
    {
        double[] previous = reference, model = options.Start == StartingModel.Regularized && Reweights ? RegularizedStart() : reference;
        for (Choice? choice = null; ; choice = MayKeep(choice) ? choice : null)
        {
            cancellation.ThrowIfCancellationRequested();
            PenaltyMatrix penalty = NextPenalty(model, previous);
            double[] centre = options.Penalize == PenaltyTarget.Update && Reweights ? model : reference;
            Quadratic problem = whole.Pose(penalty, centre, path ??= SolutionPath.For(request, penalty));

            (Face face, Spectrum spectrum, Estimate estimate, _) = choice ??= ChooseAlpha(problem, centre, model);
            double lambda = estimate.Alpha * Sigma;
            (double[] x, bool solved) = Constrains
                ? face.SolveWithinBounds(problem, lambda, Vectors.Difference(model, centre))
                : (face.Solve(lambda), true);
            (previous, model) = (model, whole.ModelAt(x, problem, centre));

            double[] residual = ResidualOf(model, problem, choice);
            first ??= (options.Appraise ? problem : null, lambda, spectrum with { ResidualSource = null });
            history.Add(Record(estimate, residual, penalty.Value(Vectors.Difference(model, centre)), model, previous));
            progress?.Invoke(history[^1]);

            bool settled = !NeedsAnotherStep(model, face)
                || (!penalty.IsProvisional && StopTest.IsMet(options, history, residual.Length, model));
            if (settled || history.Count >= options.MaxIterations)
            {
                return Conclude(model, residual, settled && solved, choice, problem);
            }
        }
    }

    /// <summary>The paper's start: the depth-weighted smallest model at α = (n/m) · max γ / mean γ.</summary>
    private double[] RegularizedStart()
    {
        var penalty = new PenaltyMatrix(Smallness.Of(whole.CellWeights));
        Quadratic problem = whole.Pose(penalty, reference, SolutionPath.For(request, penalty));
        (Face face, Spectrum spectrum) = Examine(problem, reference, reference);
        double mean = Vectors.Dot(spectrum.Gamma, spectrum.Multiplicity) / spectrum.Multiplicity.ToArray().Sum();
        double alpha = (double)reference.Length / request.Data.Length * spectrum.Gamma[0] / mean;
        return whole.ModelAt(face.Solve(alpha * Sigma), problem, reference);
    }

    /// <summary>The shared factorizations, for as long as the penalty does not depend on the data.</summary>
    private FactorCache? CacheAt(double[] model) => model == reference || !Reweights ? request.Cache : null;

    private PenaltyMatrix NextPenalty(double[] model, double[] previous)
    {
        double[] departure = Vectors.Difference(model, reference);
        contrast = contrast > 0 || model == reference ? contrast : Contrast.Of(departure, whole.Box.Around(reference));
        PenaltyMatrix Ask() => new(request.Stabilizer.NextPenalty(new StabilizerContext
        {
            Mesh = request.Mesh,
            CellWeights = whole.CellWeights,
            Model = departure,
            PreviousModel = Vectors.Difference(previous, reference),
            Contrast = contrast,
            Step = history.Count,
        }));
        return CacheAt(model)?.FirstPenalty(request.Stabilizer, Ask) ?? Ask();
    }

    /// <summary>Where the estimator infers σ, that level is kept from then on, and the choice is made again with it.</summary>
    private Choice ChooseAlpha(Quadratic problem, double[] centre, double[] model)
    {
        (Face face, Spectrum spectrum) = Examine(problem, centre, model);
        double[] offset = Vectors.Difference(centre, reference);
        (Estimate, Spectrum) Choose(Spectrum from) => chooser.Choose(
            from,
            modelAt: alpha => Vectors.Sum(offset, 1, face.Solve(alpha * Sigma)),
            deepen: alpha => face.Deepen(alpha * Sigma) ? SpectrumOf(face, centre) : null);
        (Estimate estimate, spectrum) = Choose(spectrum);
        if (estimate.InferredSigma is not null)
        {
            sigma = estimate.InferredSigma;
            (estimate, spectrum) = Choose(SpectrumOf(face, centre)!);
        }

        bool mayCycle = face.Free.Length < centre.Length && !problem.Penalty.IsProvisional;
        return new Choice(face, spectrum, mayCycle ? chooser.Steady(estimate, history) : estimate, history.Count);
    }

    /// <summary>On the large-scale path a spectrum costs far more than a solve, so an α that has settled serves a few more steps.</summary>
    private bool MayKeep(Choice choice) => path!.IsLarge && Constrains && options.Penalize == PenaltyTarget.Model
        && history is [.., SolverStep before, SolverStep last]
        && Math.Abs(Math.Log(last.Alpha / before.Alpha)) < 0.05
        && history.Count - choice.Step < 5;

    /// <summary>The face on which α is chosen, and its spectrum. Cells that the last step left on a bound stay there.</summary>
    private (Face Face, Spectrum Spectrum) Examine(Quadratic problem, double[] centre, double[] model)
    {
        if (history.Count > 0 && Constrains)
        {
            Face held = problem.Restrict(whole.Box.Inside(problem.Order, model), Vectors.Difference(model, centre));
            held.Deepen(history[^1].Alpha * Sigma / 1.4);
            if (SpectrumOf(held, centre) is Spectrum spectrum)
            {
                return (held, spectrum);
            }
        }

        Face face = problem.Unbounded(CacheAt(model));
        return (face, SpectrumOf(face, centre) ?? throw new InputException(
            "The data say nothing about the cells that are free and penalized. Check that the operator is not zero, "
            + "that there are more data than the derivative order, and that the bounds leave room."));
    }

    private Spectrum? SpectrumOf(Face face, double[] centre) =>
        face.Spectrum(Sigma, request.Expected is null ? null : Vectors.Difference(request.Expected, centre)) is Spectrum spectrum
            ? chooser.WithRange(spectrum with { IsSigmaKnown = sigma is not null, IsReweighted = Reweights && contrast > 0 })
            : null;

    /// <summary>Where no bound interferes, the factorization knows the residual at far less cost than the operator.</summary>
    private double[] ResidualOf(double[] model, Quadratic problem, Choice choice)
    {
        bool isInterior = problem.Precise && whole.Box.Inside(choice.Face.Free, model).Length == model.Length;
        return Vectors.Scaled(isInterior ? choice.Face.Residual(choice.Estimate.Alpha * Sigma) : whole.Residual(model), 1 / Sigma);
    }

    private SolverStep Record(Estimate estimate, double[] residual, double penalty, double[] model, double[] previous)
    {
        double moved = Vectors.Norm(Vectors.Difference(model, previous)), size = Vectors.Norm(model);
        double misfit = Vectors.SquaredNorm(residual) / residual.Length, change = size > 0 ? moved / size : Math.Sign(moved);
        return new SolverStep(history.Count + 1, estimate.Alpha, estimate.Status, estimate.Evaluations, misfit, penalty, change);
    }

    /// <summary>A fixed penalty needs a further step only if α was chosen on a face other than the one where the model landed.</summary>
    private bool NeedsAnotherStep(double[] model, Face face) =>
        Reweights || (request.AlphaOptions.Alpha is null && Constrains && !whole.Box.Inside(path!.Order, model).SequenceEqual(face.Free));

    private Solution Conclude(double[] model, double[] residual, bool converged, Choice last, Quadratic problem)
    {
        double? inferred = whole.Sigma is null ? sigma : null;
        double freedom = last.Spectrum.Trace(last.Estimate.Alpha);
        return new Solution
        {
            Model = model,
            Prediction = new(() => whole.Predict(model)),
            WeightedResiduals = residual,
            History = history,
            Converged = converged,
            InferredSigma = inferred,
            Warnings =
            [
                .. problem.Stencil?.WasStiffened == true ? [Doubts.Stiffened] : Array.Empty<string>(),
                .. Doubts.About(history, converged, sigma is not null, inferred, residual.Length, freedom),
            ],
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
