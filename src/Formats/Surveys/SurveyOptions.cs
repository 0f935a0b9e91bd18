using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Globalization;

namespace Chi2Plugins.Formats;

/// <summary>A unit for lengths that state none.</summary>
public enum LengthUnit
{
    /// <summary>Metres.</summary>
    M,

    /// <summary>Kilometres.</summary>
    Km,

    /// <summary>Centimetres.</summary>
    Cm,

    /// <summary>Millimetres.</summary>
    Mm,

    /// <summary>Places are longitudes and latitudes, and other lengths are metres.</summary>
    Deg,
}

/// <summary>The options that every survey over a mesh has. Derive a problem's options from it.</summary>
public abstract class SurveyOptions : SigmaOptions
{
    /// <summary>The headings of the flags in the help.</summary>
    internal const string SurveyFlags = "Surveys", MeshFlags = "The mesh under a survey";

    /// <summary>The observed survey.</summary>
    [Description("The survey: where each station is and its anomaly, and perhaps its elevation and sigma.")]
    public FileInfo? Data { get; set; }

    /// <summary>The places of synthetic data.</summary>
    [Description("Where to compute the response of Truth, when there is no Data: places and perhaps elevations, or any survey.")]
    [Flag("--stations", "FILE", Family = SurveyFlags, Help = "Where to compute the data of a model; any survey file will do.")]
    public FileInfo? Stations { get; set; }

    /// <summary>The true model.</summary>
    [Description("The true model, with places in metres. It scores the result, and with Stations it gives synthetic data.")]
    public FileInfo? Truth { get; set; }

    /// <summary>The ground surface.</summary>
    [Description("The ground surface: places and elevations. Cells above it are left out.")]
    [Flag("--topography", "FILE", Family = SurveyFlags, Help = "The ground surface.")]
    public FileInfo? Topography { get; set; }

    /// <summary>The unit of lengths that state none.</summary>
    [Description("The unit of Extent, Window, Depth and Cell, and of distances in survey and topography files that state none. "
        + "deg: their places are longitudes and latitudes, and other lengths are metres.")]
    [Flag("--length-unit", "m|km|cm|mm|deg", Family = SurveyFlags, Help = "The unit of --extent, --depth and untitled places.")]
    public LengthUnit LengthUnit { get; set; }

    /// <summary>The coordinate system of the files that state none.</summary>
    [Description("The coordinate system of the files that state none, as an EPSG code or well-known text. "
        + "Longitudes and latitudes are projected on it.")]
    [Flag("--crs", "EPSG:CODE", Family = SurveyFlags, Help = "The coordinate system of a file that states none, such as EPSG:28354.")]
    public string? Crs { get; set; }

    /// <summary>The numbers of equal cells.</summary>
    [Description("Equal cells and no padding: 50x5 for a section, 40x40x15 in 3D. By default a padded mesh is chosen from the data.")]
    [Flag("--grid", "50x5", Family = MeshFlags, Help = "The numbers of cells, with no padding; in 3D, such as 40x40x15.")]
    public string? Grid { get; set; }

    /// <summary>The width of a cell.</summary>
    [Description("The width of the cells under the stations. By default it follows the stations' spacing.")]
    [Range(1e-9, 1e9)]
    [Flag("--cell", "SIZE", Family = MeshFlags, Help = "The width of the cells. [default: from the stations' spacing]")]
    public double? Cell { get; set; }

    /// <summary>The ends of the mesh.</summary>
    [Description("The ends of the mesh, without padding: left and right, or in 3D west, east, south and north.")]
    [Flag("--extent", "LEFT RIGHT", Family = MeshFlags, Help = "Where the mesh begins and ends.")]
    [Flag("--extent-y", "SOUTH NORTH", Family = MeshFlags, Keys = ["Extent:2", "Extent:3"],
        Help = "With --extent, where a 3D mesh begins and ends in northing.")]
    public double[]? Extent { get; set; }

    /// <summary>The part of the survey to use.</summary>
    [Description("Use only the stations from left to right, or on a map within west, east, south and north.")]
    [Flag("--window", "WEST EAST SOUTH NORTH", Family = SurveyFlags, Help = "Use only the stations of a map that lie within these.")]
    public double[]? Window { get; set; }

    /// <summary>The depth of the mesh.</summary>
    [Description("The depth of the mesh below the highest ground.")]
    [Flag("--depth", "D", Family = MeshFlags, Help = "How deep the mesh reaches, in metres unless --length-unit is km.")]
    public double? Depth { get; set; }

    /// <summary>A mesh file.</summary>
    [Description("A UBC-GIF mesh file in metres, in place of Grid, Extent and Depth.")]
    [Flag("--mesh", "FILE", Family = MeshFlags, Help = "A UBC-GIF mesh. [default: chosen from the survey]")]
    public FileInfo? Mesh { get; set; }

    /// <summary>The user's choice of the first coordinate.</summary>
    [Description("The title, or the number from 1, of the survey's column of distances, or in 3D of eastings.")]
    public string? XColumn { get; set; }

    /// <summary>The user's choice of elevations.</summary>
    [Description("The title, or the number from 1, of the survey's column of elevations.")]
    public string? ZColumn { get; set; }

    /// <summary>The user's choice of data.</summary>
    [Description("The title, or the number from 1, of the survey's column of anomalies; or the name of a NetCDF variable.")]
    public string? ValueColumn { get; set; }

    /// <summary>The unit of the data.</summary>
    [Description("The unit of the data, where the file states none: mGal, uGal, gu or m/s2; nT, pT or uT; or Eo.")]
    [Flag("--data-unit", "UNIT", Family = SurveyFlags,
        Help = "The unit of the data, where the file states none: mGal, uGal, gu, nT or Eo. --sigma is always in mGal, nT or Eö.")]
    public string? DataUnit { get; set; }

    /// <summary>The user's choice of northings, for the problems that offer one.</summary>
    internal virtual string? NorthingColumn => null;

    /// <summary>The stations' height above the ground as the user gives it, for the problems that ask.</summary>
    internal virtual double? GivenHeight => null;

    /// <summary>A length in <see cref="LengthUnit"/>, in metres.</summary>
    public double InMetres(double length) =>
        length * LengthUnit switch { LengthUnit.Km => 1000, LengthUnit.Cm => 0.01, LengthUnit.Mm => 0.001, _ => 1 };

    /// <summary><see cref="Depth"/> in metres, checked.</summary>
    public double? DepthInMetres() => Depth is null or (> 0 and < double.PositiveInfinity)
        ? Depth * InMetres(1)
        : throw new InputException("Problem:Depth counts down from the highest ground. Give a positive number.");

    /// <summary><see cref="Cell"/> in metres.</summary>
    /// <exception cref="InputException">The size of the cells is given in two ways.</exception>
    public double? CellInMetres() => Cell is not null && Grid is not null
        ? throw new InputException("Problem:Cell and Problem:Grid both give the size of the cells. Keep one.")
        : Cell * InMetres(1);

    /// <summary>The numbers in <see cref="Grid"/>, with 0 for one that cannot be read; null if it is not set.</summary>
    public int[]? GridCounts() => Grid is null ? null
        : Array.ConvertAll(Grid.Split('x', 'X', '×'), text => int.TryParse(text, CultureInfo.InvariantCulture, out int count) ? count : 0);

    /// <summary>The model file whose cells are the mesh, as when a model is run forward with no word on the mesh; or null.</summary>
    /// <exception cref="InputException">The mesh is given in two ways.</exception>
    public FileInfo? ModelThatGivesMesh()
    {
        bool isDescribed = Grid is not null || Extent is { Length: > 0 } || (Depth ?? Cell) is not null;
        return Mesh is not null && isDescribed
            ? throw new InputException(
                "Problem:Mesh is given together with Grid, Cell, Extent or Depth. Give either the file or the others.")
            : (Mesh ?? Data) is null && !isDescribed ? Truth : null;
    }

    /// <summary>The file of stations: <see cref="Data"/>, or <see cref="Stations"/> where there is a model to run forward.</summary>
    /// <exception cref="InputException">There is neither, or there are both.</exception>
    public FileInfo SurveyFile(bool hasModel) => (Data, Stations) switch
    {
        ({ } data, null) => data,
        (null, { } stations) when hasModel => stations,
        (not null, _) => throw new InputException("Problem:Data has its own stations. Leave out Problem:Stations."),
        _ => throw new InputException(
            "The problem needs a survey (Problem:Data), or a model and stations (Problem:Truth and Problem:Stations)."),
    };
}
