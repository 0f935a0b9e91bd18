using Chi2Plugins.Formats;

namespace Chi2Plugins.Problems;

/// <summary>What an array is wanted for.</summary>
/// <param name="Title">Its name in messages.</param>
/// <param name="Option">The option that names its variable.</param>
/// <param name="Variable">The value of that option.</param>
/// <param name="UsualNames">What people call it, in lower case, without digits or underscores.</param>
internal sealed record Role(string Title, string Option, string? Variable, params string[] UsualNames);

/// <summary>Finds the array for each role, where a file may hold several and serve several roles.</summary>
internal sealed class ArrayChooser(OwnOptions options)
{
    private const int MostListed = 20;
    private const double Rounding = 1e-6;

    private readonly List<(string Path, string Name)> taken = [];
    private (string Path, string Name)? misnamedModel;

    public Role Matrix { get; } = new(
        "the matrix", nameof(MatrixOptions.MatrixVariable), (options as MatrixOptions)?.MatrixVariable, "g", "a", "k", "j", "matrix");

    public Role Data { get; } = new(
        "the data", nameof(options.DataVariable), options.DataVariable, "d", "dn", "dobs", "data", "b", "bn", "y", "obs", "observed",
        "rhs");

    public Role Sigma { get; } = new(
        "σ", nameof(options.SigmaVariable), options.SigmaVariable, "sigma", "sig", "sd", "std", "err", "errors");

    public Role Covariance { get; } = new(
        "the covariance", nameof(options.CovarianceVariable), options.CovarianceVariable, "c", "cd", "cov", "covd", "covariance");

    public Role Truth { get; } = new(
        "the true model", nameof(options.TruthVariable), options.TruthVariable, "m", "x", "mtrue", "xtrue", "model", "truth");

    /// <summary>
    /// The array that is named, or alone, or alone in its shape, or alone in its shape and usual name; null for a text table.
    /// </summary>
    public StoredArray? Choose(FileInfo file, Role role, Func<StoredArray, bool> fits)
    {
        IReadOnlyList<StoredArray>? arrays = ArrayFile.TryList(file);
        if (role.Variable is not null && arrays is null or [{ Name: "" }])
        {
            throw new InputException($"{file} has no named variables. Leave out Problem:{role.Option}, or give a MAT file.");
        }

        if (arrays is null)
        {
            return null;
        }

        StoredArray chosen = role.Variable is not null
            ? arrays.FirstOrDefault(array => array.Name == role.Variable)
                ?? throw Doubt(file, arrays, role, $"none is called '{role.Variable}'")
            : arrays is [StoredArray only] ? only
            : Guess(file, arrays, role, fits);
        taken.Add((file.FullName, chosen.Name));
        return chosen;
    }

    /// <summary>Chooses the data. Where G turns what is named like data into what is named like a model, the names are swapped.</summary>
    public StoredArray? ChooseData(FileInfo file, ILinearOperator matrix)
    {
        StoredArray[] vectors = Data.Variable is null && Truth.Variable is null && matrix.Rows == matrix.Columns
            ? [.. (ArrayFile.TryList(file) ?? []).Where(array => array.HasShape(matrix.Rows))]
            : [];
        if (Array.FindAll(vectors, array => IsUsual(array, Data)) is not [StoredArray model]
            || Array.FindAll(vectors, array => IsUsual(array, Truth)) is not [StoredArray data]
            || !Predicts(matrix, model, data) || Predicts(matrix, data, model))
        {
            return Choose(file, Data, array => array.HasShape(matrix.Rows));
        }

        taken.Add((file.FullName, data.Name));
        misnamedModel = (file.FullName, model.Name);
        Finding.Raise(
            "variables-swapped",
            $"{data} in {file.Name} was taken as the data despite its name, since it equals the matrix times {model.Name}. "
            + $"Problem:{Data.Option} chooses another.");
        return data;
    }

    private static bool Predicts(ILinearOperator matrix, StoredArray model, StoredArray data)
    {
        double[] given = data.ReadValues(), predicted = new double[given.Length];
        matrix.Apply(model.ReadValues(), predicted);
        return given.Zip(predicted, (a, b) => Math.Abs(a - b)).Max() <= Rounding * given.Max(Math.Abs);
    }

    private static InputException Doubt(FileInfo file, IReadOnlyList<StoredArray> arrays, Role role, string cause) => new(
        $"{file} holds {string.Join(", ", arrays.Take(MostListed))}{(arrays.Count > MostListed ? ", …" : "")}, and {cause}. "
        + $"Choose {role.Title} with --set Problem:{role.Option}=NAME, or give another file.");

    private static bool IsUsual(StoredArray array, Role role) =>
        role.UsualNames.Contains(string.Concat(array.Name.Where(char.IsLetter)).ToLowerInvariant());

    private StoredArray Guess(FileInfo file, IReadOnlyList<StoredArray> arrays, Role role, Func<StoredArray, bool> fits)
    {
        // A true model or a σ beside a square matrix has the shape of data, but is not to be inverted on that ground alone.
        Role[] others = [.. new[] { Matrix, Data, Sigma, Covariance, Truth }.Where(other => other != role)];
        StoredArray[] free = [.. arrays.Where(array => fits(array) && !taken.Contains((file.FullName, array.Name))
            && !others.Any(other => other.Variable == array.Name))];
        StoredArray[] likely = free is [StoredArray only] && !others.Any(other => IsUsual(only, other)) ? free
            : role == Truth && Array.Find(free, array => misnamedModel == (file.FullName, array.Name)) is { } model ? [model]
            : Array.FindAll(free, array => IsUsual(array, role));
        if (likely is not [StoredArray chosen])
        {
            throw Doubt(file, arrays, role, free.Length == 0
                ? $"none is left with the shape of {role.Title}"
                : $"it is not clear which is {role.Title}");
        }

        Finding.Raise(
            "variable-guessed",
            $"{chosen} in {file.Name} was taken as {role.Title}, by its shape{(free.Length > 1 ? " and name" : "")}. "
            + $"Problem:{role.Option} chooses another.");
        return chosen;
    }
}
