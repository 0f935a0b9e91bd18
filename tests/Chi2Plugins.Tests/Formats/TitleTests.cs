using Chi2Plugins.Tests.Problems;
using static System.FormattableString;

namespace Chi2Plugins.Tests.Formats;

[Units]
internal sealed class TitleTests : Volumes
{
    private static readonly (string X, string Y)[] Coordinates =
        [("x", "y"), ("Easting", "Northing"), ("X_MGA54", "Y_MGA54"), ("UTM_E", "UTM_N"),
            ("East (m)", "North (m)"), ("xWGS84_UTM10N", "yWGS84_UTM10N")];

    /// <summary>With the unit of the right reading; empty for a title that must raise a finding, and null for one to refuse.</summary>
    private static readonly (string Title, string Unit)[] Values =
    [
        ("gravity", "mGal"), ("Bouguer_267", "mGal"), ("CBA", "mGal"), ("grav_res", "mGal"),
        ("FreeAir (mGal)", "mGal"), ("gz_levelled", "mGal"),
        ("TMI_levelled", "nT"), ("mag_anom", "nT"), ("MAG_MEAN", "nT"), ("RMI", "nT"), ("MagResidual", "nT"), ("F (nT)", "nT"),
        ("Gzz", "Eö"), ("T_zz", "Eö"), ("GDD_Fourier_2p67", "Eö"), ("Txy (Eö)", "Eö"), ("g_ez", "Eö"),
        ("ISO", ""), ("chan7", ""), ("MAGLEV", ""),
        ("mag_igrf", null), ("time", null), ("Depth_to_basement", null), ("resistivity", null),
        ("Temp_C", null), ("Terrain_corr", null), ("K (%)", null),
    ];

    private static readonly string[] Errors = ["sigma", "STDEV", "Uncertainty", "std_error"], Heights = ["z", "Elev", "ALTITUDE", "zWGS84"];

    [Test]
    public void Real_titles_in_any_order_are_read_rightly_or_refused_clearly()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 400; trial++)
        {
            T Any<T>(T[] among) => among[random.Next(among.Length)];
            ((string x, string y), (string title, string unit)) = (Any(Coordinates), Values[trial % Values.Length]);
            (string Title, Func<int, double> Value)[] columns =
            [
                (x, i => 100 * (i % 5)), (y, i => 7000 + (90 * (i / 5))), (Any(Heights), i => 300 + i), (title, i => 1 + (i % 7)),
                (Any(Errors), _ => 0.25), (Any(["Line", "station", "ID"]), i => i),
            ];
            random.Shuffle(columns);
            string header = string.Join(',', columns.Select(column => column.Title));
            string data = File("Data", header + string.Concat(Enumerable.Range(0, 25).Select(
                i => "\n" + string.Join(',', columns.Select(column => Invariant($"{column.Value(i)}"))))));
            if (unit is null or "nT")
            {
                Assert.That(() =>
                    Load(data), Throws.TypeOf<InputException>().With.Message.Contains(unit is null ? title : "--field"), header);
            }

            if (unit is not null)
            {
                ProblemDefinition problem =
                    Load([data, "Grid=3x3x3", .. unit == "nT" ? ["Field=5e4", "Inclination=60", "Declination=0"] : Array.Empty<string>()]);

                Assert.That(problem.DataQuantity.Unit, Is.EqualTo(unit == "" ? "mGal" : unit), header);
                Assert.That(problem.Findings.Any(finding => finding.Code == "unknown-title"), Is.EqualTo(unit == ""), header);
                Assert.That(problem.Stations.Select(axis => axis[8]).Append(problem.Data[8]).Append(problem.Sigma[8]),
                    Is.EqualTo([300, 7090, 308, 2, 0.25]), header);
                Assert.That(problem.Facts[0].Value, Does.Contain($"({title}) as"), header);
            }
        }
    }

    [TestCase("x (cm),gravity (uGal)", 2, 0.004)]
    [TestCase("x_mm,gravity", 0.2, 0.4, "DataUnit=gu")]
    [TestCase("x,gravity", 2, 4, "LengthUnit=cm")]
    public void Units_come_from_titles_or_options(string header, double distance, double datum, params string[] options)
    {
        ProblemDefinition problem = Load([File("Data", $"{header}\n0,1\n100,2\n200,4\n300,1"), .. options]);

        Assert.That((problem.Stations[0][2], problem.Data[2]), Is.EqualTo((distance, datum)).Within(1e-12));
    }

    [Test]
    public void Stray_NULs_are_passed_over_but_not_within_a_number()
    {
        Assert.That(Load(File("Data", "x,g\n0,1\0\n\0\0100,2\n200,\04\n\0\0\0")).Data, Is.EqualTo([1, 2, 4]));
        Assert.That(() => Load(File("Data", "x,g\n0,1\n10\00,2\n")), Throws.TypeOf<InputException>().With.Message.Contains("line 3"));
    }

    [Test]
    public void A_latitude_is_never_taken_for_a_distance_or_a_longitude()
    {
        string data = File("Data", "lat,lon,g\n38,-122,1\n38.1,-122,2\n38,-122.1,3\n38.1,-122.1,4");

        Assert.That(() => Load(data, "XColumn=lat", "YColumn=lon"), Throws.TypeOf<InputException>().With.Message.Contains("in that order"));
        Assert.That(() => Load(data, "XColumn=lat"), Throws.TypeOf<InputException>().With.Message.Contains("in that order"));
    }
}
