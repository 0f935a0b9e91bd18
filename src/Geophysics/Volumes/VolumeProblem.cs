using Chi2Plugins.Formats;

namespace Chi2Plugins.Geophysics;

/// <summary>Puts together what gravity and magnetic problems have in common: the site, the operator, the weights and the data.</summary>
public static class VolumeProblem
{
    /// <summary>Lays the mesh under the ground, checks the stations against it, and builds the operator.</summary>
    /// <param name="options">The mesh, the ground and any true model.</param>
    /// <param name="survey">What <see cref="VolumeOptions.ReadSurvey"/> gave.</param>
    /// <param name="kernel">The response of a cell.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">An option or a file is at fault, or the problem does not fit in memory.</exception>
    public static ProblemDefinition Load(VolumeOptions options, Survey survey, PrismKernel kernel, CancellationToken cancellation) =>
        Load(options, Site.Lay(options, survey, kernel), survey, kernel, mayAverage: true, cancellation);

    internal static ProblemDefinition Load(
        VolumeOptions options, Site site, Survey survey, PrismKernel kernel, bool mayAverage, CancellationToken cancellation)
    {
        Survey asRead = survey;
        Terrain ground = site.Ground;
        Func<Relief>? relief = options.Topography is null ? null : () => Relief.Of(ground);
        KeyValuePair<string, string>[] reduction =
            Bouguer.Reduce(survey, options, site.Stations.Z, SensorClearance.Stated(survey, options), relief);
        (site, survey) = mayAverage && options.Average && kernel.IsShiftInvariant ? BlockMeans.Of(site, survey) : (site, survey);
        (Mesh mesh, Points stations) = (site.Mesh, site.Stations);
        double[]? truth = options.Truth is null ? null : ModelFile.Read(options.Truth, mesh);
        if (options.Truth?.Extension is ".sus" or ".den" && options.Truth.Extension != UbcFiles.Extension(kernel.ModelQuantity))
        {
            Finding.Raise(
                "model-file-kind",
                $"The name of {options.Truth.Name} suggests the other of density and susceptibility. Check --problem.");
        }

        MagneticHeader? field = (kernel as MagneticKernel)?.Field;
        double? level = MainField.LevelIn(survey.Values, field);
        double precision = survey is { Values: not null, Sigma: not null }
            ? survey.Sigma.Min() / survey.Values.Max(value => Math.Abs(value - (level ?? 0)))
            : 1;
        OperatorPlan Plan(PrismKernel of) => new(options.Storage, of, mesh, stations, precision);
        OperatorPlan plan = Plan(kernel);
        int[]? lines = FlightLines.Of(survey);

        // Free directions take three operators and several passes. Whether `auto` needs them is not yet known.
        (int copies, int work) = field?.Rule switch { MagnetizationRule.Free => (3, 12), MagnetizationRule.Auto => (1, 4), _ => (1, 1) };
        var g = new DeferredOperator(stations.Count, mesh.Count, new(() => plan.Build(cancellation)))
        {
            Cost = (copies * plan.Bytes, work * plan.Work),
            Layout = SurveyLayout.OfMap(site, kernel, lines),
        };
        double[] data = survey.Values ?? Respond(options.Storage, kernel, site, truth!, cancellation);
        var problem = new ProblemDefinition
        {
            Operator = g,
            Mesh = mesh,
            Data = data,
            Level = level,
            Contrast = options.Contrast,
            Sigma = survey.Sigma ?? options.ResolveSigma(data),
            ErrorTerms = SurveyErrors.Of([stations.X, stations.Y], lines, isGradient: kernel.Decay > 1),
            CellWeights = options.Weighting == CellWeighting.Depth
                ? Array.ConvertAll(site.Depths(), depth => Math.Pow(depth, -options.DepthExponent))
                : SensitivityWeights(g.Built, mesh, options.DepthExponent / kernel.Decay),
            Truth = truth,
            Synthetic = survey.Values is null ? new SyntheticSurvey(data) : null,
            Stations = [stations.X, stations.Y, stations.Z],
            DataNames = survey.Names,
            Origin = survey.Origin,
            Reductions = survey.Reductions,
            Facts =
            [
                .. asRead.Facts, .. options.Topography is null ? [] : ground.Facts, .. reduction, .. kernel.Facts,
                site.SensorHeight(hasTopography: options.Topography is not null || asRead.Clearances is not null), SurveyFacts.Of(mesh),
                new("Operator", plan.Description),
            ],
            ExpectsCompactBodies = true,
            Pipeline = g.Layout is null ? null : SurveyLayout.Stages,
            DataQuantity = kernel.DataQuantity,
            ModelQuantity = kernel.ModelQuantity,
            DomainKnowledge = new SurveyKnowledge(field) { Projection = asRead.Frame?.Plane, Site = site },
        };
        if (field is not null)
        {
            FieldChecks.Check(asRead, field);
            ILinearOperator Along(Direction direction) =>
                Plan(new MagneticKernel(field with { Magnetization = direction })).Build(cancellation);
            var basis = new MagnetizationBasis(field.Inducing.ToVector(), Direction.Of, Along, first: g);
            problem = new Remanence(basis, field.Rule).OfferTo(problem);
        }

        return problem;
    }

    /// <summary>The data of a model, exactly unless the user asks for precorrected products or the sum would take minutes.</summary>
    private static double[] Respond(OperatorStorage storage, PrismKernel kernel, Site site, double[] model, CancellationToken cancellation)
    {
        const double MostSummed = 5e9;
        bool isLong = (double)site.Stations.Count * model.Count(value => value != 0) > MostSummed;
        var plan = new OperatorPlan(storage, kernel, site.Mesh, site.Stations, precision: 0);
        if (plan.Storage != OperatorStorage.Fft && storage != OperatorStorage.Precorrected
            && !(isLong && plan.Storage == OperatorStorage.Precorrected))
        {
            return kernel.Forward(site.Mesh, site.Stations, model, cancellation);
        }

        double[] data = new double[site.Stations.Count];
        plan.Build(cancellation).Apply(model, data);
        return data;
    }

    private static double[] SensitivityWeights(ILinearOperator g, Mesh mesh, double power)
    {
        // Keeps a cell that no station sees from going unpenalized.
        const double Floor = 1e-7;
        double[] squares = (g as GridOperator)?.SquaredColumnNorms()
            ?? (g is SingleOperator or MatrixOperator ? SquaredColumnNorms(g) : ProbedNorms(g));
        double[] densities = [.. squares.Select((square, cell) => Math.Sqrt(Math.Max(square, 0)) / mesh.RelativeVolume(cell))];
        double greatest = Math.Max(densities.Max(), double.Epsilon);
        return Array.ConvertAll(densities, density => Math.Pow(Math.Max(density / greatest, Floor), power));
    }

    /// <summary>
    /// Estimates from random signs. Each probe holds every so-manieth station, so that neighbours seldom disturb each other.
    /// </summary>
    private static double[] ProbedNorms(ILinearOperator g)
    {
        const int Probes = 97;
        var random = new Random(1);
        double[] squares = new double[g.Columns], pull = new double[g.Columns];
        for (int probe = 0; probe < Probes; probe++)
        {
            g.ApplyTransposed([.. Enumerable.Range(0, g.Rows).Select(row => row % Probes == probe ? (2.0 * random.Next(2)) - 1 : 0)], pull);
            Numerics.Vectors.Scale(pull, pull);
            Numerics.Vectors.AddScaled(squares, 1, pull);
        }

        return squares;
    }

    private static double[] SquaredColumnNorms(ILinearOperator g)
    {
        double[] squares = new double[g.Columns], column = new double[g.Rows];
        for (int cell = 0; cell < squares.Length; cell++)
        {
            g.CopyColumn(cell, column);
            squares[cell] = Numerics.Vectors.Dot(column, column);
        }

        return squares;
    }
}
