using Chi2Plugins.Formats;
using static System.FormattableString;

namespace Chi2Plugins.Geophysics;

/// <summary>Susceptibility from a magnetic profile, over rectangles that are endless at right angles to it.</summary>
public static class MagneticProfile
{
    /// <summary>The least share of the magnetization, and of the measured direction, that must lie in the section.</summary>
    private const double LeastInPlane = 0.05;

    /// <summary>Lays a section under the stations, and builds the operator.</summary>
    /// <param name="options">The mesh, the ground and any true model.</param>
    /// <param name="survey">What <see cref="Survey.ReadProfileOf"/> gave.</param>
    /// <param name="field">The field, with one measured direction.</param>
    /// <param name="azimuth">The direction in which distances grow, in degrees east of north.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="InputException">An option or a file is at fault.</exception>
    public static ProblemDefinition Load(ProfileOptions options, Survey survey, MagneticHeader field,
        double azimuth, CancellationToken cancellation)
    {
        FieldChecks.Check(survey, field);
        var section = new Section(options, survey, field);
        MatrixOperator matrix = Assemble(section.Mesh, section.X, section.Z, field, azimuth, cancellation);
        ProblemDefinition problem = section.Pose(matrix, new MagneticKernel(Eastwards(field, azimuth)), truth: null) with
        {
            DataQuantity = Quantities.MagneticAnomaly(field),
        };
        string direction = Invariant($"Distances grow towards {(azimuth + 360) % 360:0.#}°, and bodies strike across that");
        problem = problem with { Facts = [.. problem.Facts, new("Azimuth", direction)] };

        // Only the part of a magnetization that lies in the section has a field. Induced, that is a share of the whole.
        (double along, double up) = InPlane(field.Magnetization ?? field.Inducing, azimuth);
        var basis = new MagnetizationBasis(
            Bearing.Along([along, up]).Vector,
            vector => Direction.Of(Bearing.Mix([new Direction(0, azimuth).ToVector(), [0, 0, 1]], vector)),
            direction => Assemble(section.Mesh, section.X, section.Z, field with { Magnetization = direction }, azimuth, cancellation),
            first: null);
        return new Remanence(basis, field.Rule).OfferTo(problem);
    }

    /// <summary>The field μ₀H of each cell, in nT for 1 SI.</summary>
    /// <remarks>
    /// It is F / 2π · dᵀUm, where U = −∫ ln r dA. With a corner at (x, z) from the station and z up, Uxx = −atan(z / x),
    /// Uzz = −atan(x / z) and Uxz = −ln r, each differenced over the four corners.
    /// </remarks>
    internal static MatrixOperator Assemble(Mesh mesh, double[] x, double[] z, MagneticHeader field,
        double azimuth, CancellationToken cancellation)
    {
        (double X, double Z) d = InPlane(field.Measured[0], azimuth), m = InPlane(field.Magnetization ?? field.Inducing, azimuth);
        double Corner(double along, double up, int station)
        {
            // A corner level with the station counts as just under it.
            (along, up) = (along == 0 && up == 0 ? throw OnCorner(x[station], z[station]) : along, up == 0 ? -1e-30 : up);
            return -field.Field / (2 * Math.PI) * ((d.X * m.X * Math.Atan(up / along)) + (d.Z * m.Z * Math.Atan(along / up))
                + (((d.X * m.Z) + (d.Z * m.X)) * Math.Log(double.Hypot(along, up))));
        }

        var matrix = new MatrixOperator(x.Length, mesh.Count);
        for (int cell = 0; cell < mesh.Count; cell++)
        {
            cancellation.ThrowIfCancellationRequested();
            (int column, int layer) = (mesh.Position(cell, 0), mesh.Position(cell, 1));
            (double left, double right) = (mesh.Axes[0].Edges[column], mesh.Axes[0].Edges[column + 1]);
            (double top, double bottom) = (mesh.Axes[1].Edges[layer], mesh.Axes[1].Edges[layer + 1]);
            Span<double> response = matrix.Column(cell);
            for (int i = 0; i < x.Length; i++)
            {
                response[i] = Corner(right - x[i], top - z[i], i) - Corner(left - x[i], top - z[i], i)
                    - (Corner(right - x[i], bottom - z[i], i) - Corner(left - x[i], bottom - z[i], i));
            }
        }

        return matrix;
    }

    /// <summary>The field as it would be if the profile ran eastwards.</summary>
    private static MagneticHeader Eastwards(MagneticHeader field, double azimuth)
    {
        Direction Turned(Direction direction) => direction with { Declination = direction.Declination - azimuth + 90 };
        return field with
        {
            Inducing = Turned(field.Inducing),
            Measured = [Turned(field.Measured[0])],
            Magnetization = field.Magnetization is Direction given ? Turned(given) : null,
        };
    }

    private static (double X, double Z) InPlane(Direction direction, double azimuth)
    {
        double[] turned = (direction with { Declination = direction.Declination - azimuth }).ToVector();
        return double.Hypot(turned[1], turned[2]) >= LeastInPlane ? (turned[1], turned[2]) : throw new InputException(
            "The field runs along the strike of the section, where endless bodies have no anomaly. Check --azimuth, or use magnetic3d.");
    }

    private static InputException OnCorner(double x, double z) => new(
        Invariant($"The station at distance {x}, elevation {z} lies on a corner of a cell, where the field is infinite. ")
        + "Give the sensor's height with --height, or shift the mesh.");
}
