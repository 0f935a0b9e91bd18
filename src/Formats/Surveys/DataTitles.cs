namespace Chi2Plugins.Formats;

/// <summary>What the title of a column of data says that it holds.</summary>
internal static class DataTitles
{
    /// <summary>Titles that suit any anomaly.</summary>
    public static readonly string[] Neutral = ["anomaly", "residual anomaly", "observed", "obs", "value", "data"];

    /// <summary>These too, though any other title comes first.</summary>
    private static readonly string[] Weak = ["residual", "predicted"];

    private static readonly string[] ErrorWords = ["sigma", "sd", "std", "stdev", "stddev", "err", "error", "unc", "uncertainty"];

    private static readonly string[] OtherWords =
    [
        "time", "date", "fid", "fiducial", "depth", "thickness", "elevation", "elev", "height", "altitude", "alt", "dem", "topography",
        "temperature", "temp", "pressure", "resistivity", "conductivity", "chargeability", "voltage", "velocity", "density",
        "susceptibility", "potassium", "thorium", "uranium", "correction", "terrain", "tide", "drift", "igrf", "diurnal", "base",
        "heading", "latitude", "longitude", "easting", "northing", "vd", "derivative", "tilt",
    ];

    /// <summary>The anomaly that a title names by its words or its unit; null if it names none, or also something else.</summary>
    public static Anomaly? AnomalyIn(Heading title) =>
        Array.Find(Anomaly.All, anomaly => IsAmong(title, anomaly.OwnTitles))
        ?? (Named(title) == Anomaly.Magnetic && MagneticTitle.ProductIn(title) is not null && !title.Words.Intersect(ErrorWords).Any()
            ? Anomaly.Magnetic
            : title.Words.Intersect([.. OtherWords, .. ErrorWords]).Any() ? null : Named(title) ?? Anomaly.Of(title.Unit));

    /// <summary>The anomaly of the column that the user chose, or else the first kind that any column has.</summary>
    public static Anomaly? AnomalyIn(Table table, SurveyOptions options) => options.ValueColumn is not null
        ? AnomalyIn(table.Title(table.Choose(options.ValueColumn)))
        : Array.Find(Anomaly.All, anomaly => table.NumericColumns.Any(column => AnomalyIn(table.Title(column)) == anomaly));

    /// <summary>The component of the gradient that a title names, such as "gxz" for "T_xz (Eö)"; or null.</summary>
    public static string? ComponentIn(Heading title) => title.Words.Prepend(title.Name).Select(word => word switch
    {
        ['g' or 't', >= 'x' and <= 'z' and char a, >= 'x' and <= 'z' and char b] => a <= b ? $"g{a}{b}" : $"g{b}{a}",
        "gnn" or "gne" or "gnd" or "gee" or "ged" or "gdd" or "guv" => word,
        "tuv" => "guv",
        "gen" when word == title.Name => "gne",
        "gez" or "gnz" => word[..2] + "d",
        "vgg" or "dgdz" => "gdd",
        _ => null,
    }).FirstOrDefault(component => component is not null);

    /// <summary>The column that the user chose, or the only one whose title fits.</summary>
    public static int? FindValues(Table table, FileInfo file, SurveyOptions options, Anomaly anomaly)
    {
        if (options.ValueColumn is not null)
        {
            return table.Choose(options.ValueColumn);
        }

        if (options is IGravityOptions { Bouguer: not null } && table.NumericColumns.Where(IsAbsolute).ToArray() is [int absolute])
        {
            return absolute;
        }

        bool IsAbsolute(int column) => !table.IsBlank(column) && !PlaceColumns.NamesAPlace(table.Title(column).Text)
            && table.WithoutGaps(column).NumbersAsShown(column) is var values && values.Min() > 970_000 && values.Max() < 990_000;
        int[] exact = [.. anomaly.OwnTitles.Concat(Neutral).Select(name => table.Find(name)).OfType<int>().Distinct().Order()];
        int[] fitting = exact.Length > 0 ? exact
            : table.Find(Weak) is int weak ? [weak]
            : [.. table.NumericColumns.Where(column => AnomalyIn(table.Title(column)) == anomaly)];
        int[] plain = Array.FindAll(fitting, column => anomaly != Anomaly.Magnetic || MagneticTitle.ProductIn(table.Title(column)) is null);
        fitting = plain.Length > 0 ? plain : fitting;
        return fitting.Length < 2 ? fitting.Cast<int?>().FirstOrDefault() : throw new InputException(
            $"{file}: {string.Join(" and ", fitting.Take(6).Select(table.Describe))} could each be the anomaly. "
            + "Choose one with --column (Problem:ValueColumn).");
    }

    /// <summary>The column of errors that the user chose, that has a usual title, or that names the anomaly, as "TMI_sd" does.</summary>
    public static int? FindErrors(Table table, SurveyOptions options, Anomaly anomaly, string? component = null)
    {
        int[] named = [.. table.NumericColumns.Where(column => table.Title(column) is var title
            && title.Words.Intersect(ErrorWords).Any() && Named(title) == anomaly && ComponentIn(title) == component)];
        return options.SigmaColumn is null && component is not null && named is [int own] ? own
            : options.FindSigmaColumn(table) ?? (named is [int only] ? only : null);
    }

    /// <summary>
    /// The factor to the anomaly's usual unit, and the unit's name. A doubtful title raises a finding, and a contrary one is refused.
    /// </summary>
    /// <param name="title">The title; empty if the file has none.</param>
    /// <param name="source">What bears it, for messages.</param>
    /// <param name="options">The user may have chosen the column, or given the unit.</param>
    /// <param name="anomaly">What is wanted.</param>
    public static (string Name, double Scale) UnitOf(Heading title, string source, SurveyOptions options, Anomaly anomaly)
    {
        (string Name, double Scale)? stated = anomaly.Find(title.Unit), given = anomaly.Find(options.DataUnit);
        if (options.DataUnit is not null && given is null)
        {
            throw new InputException(
                $"Problem:DataUnit is '{Table.Shorten(options.DataUnit)}', which is no unit of {anomaly.Name}. Use {anomaly.Units}.");
        }

        if (title.Unit.Length > 0 && (stated ?? given) is null)
        {
            throw new InputException(
                $"{source}: its unit '{Table.Shorten(title.Unit)}' is unknown for {anomaly.Name}. "
                    + $"Use {anomaly.Units}, or give the unit with --data-unit.");
        }

        (string name, double scale) = given ?? stated ?? (anomaly.UsualUnit, 1);
        Anomaly? said = AnomalyIn(title);
        bool isContrary = said is null ? Named(title) != anomaly && title.Words.Intersect(OtherWords).Any() : said != anomaly;
        if (isContrary && (options.ValueColumn ?? options.DataUnit) is null)
        {
            throw new InputException(
                $"{source} holds {said?.Name ?? "something else"} by its title, and {anomaly.Name} is needed. "
                + "Name the right problem with --problem, or choose the data with --column (Problem:ValueColumn).");
        }

        if (given is not null && title.Unit.Length > 0 && stated != given)
        {
            Finding.Raise(
                "unit-replaced", $"The unit '{Table.Shorten(title.Unit)}' of {source} was replaced by {name}, from --data-unit.");
        }
        else if (isContrary || (said is null && given is null && title.Name.Length > 0 && !IsAmong(title, [.. Neutral, .. Weak])))
        {
            RaiseUnknown($"The title of {source} does not say that it is {anomaly.Name}.", anomaly, name);
        }

        return (name, scale);
    }

    public static void RaiseUnknown(string cause, Anomaly anomaly, string unit) => Finding.Raise(
        "unknown-title", $"{cause} It was taken as {anomaly.Name} in {unit}. Say what it is with --data-unit, such as mGal, gu, nT or Eo.");

    /// <summary>A gradient of the magnetic field is magnetic, and a title that names both fields names neither.</summary>
    private static Anomaly? Named(Heading title) =>
        (Array.FindAll(Anomaly.All, anomaly => title.Words.Intersect(anomaly.OwnWords).Any()), ComponentIn(title)) switch
        {
            ([_, _, ..] several, _) when several.Contains(Anomaly.Magnetic) => several.Contains(Anomaly.Gravity) ? null : Anomaly.Magnetic,
            ([.., Anomaly last], null) => last,
            (_, null) => null,
            _ => Anomaly.Gradient,
        };

    private static bool IsAmong(Heading title, string[] titles) => titles.Any(each => Heading.Parse(each).Name == title.Name);
}
