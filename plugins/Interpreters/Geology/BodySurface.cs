using System.Globalization;
using System.Text;

namespace Chi2Plugins.Interpreters;

/// <summary>A closed surface around a body in a volume, drawn by marching tetrahedra between the cells' centres.</summary>
internal sealed class BodySurface
{
    /// <summary>The six tetrahedra of a cube, around its diagonal. A corner's bits are its offsets along the three axes.</summary>
    private static readonly int[][] Tetrahedra = [[0, 1, 3, 7], [0, 3, 2, 7], [0, 2, 6, 7], [0, 6, 4, 7], [0, 4, 5, 7], [0, 5, 1, 7]];

    private readonly Lattice lattice;
    private readonly double level;
    private readonly Dictionary<long, int> vertexOn = [];
    private readonly List<double[]> vertices = [];
    private readonly List<int[]> triangles = [];

    private BodySurface(Lattice lattice, double level)
    {
        (this.lattice, this.level) = (lattice, level);
        int[] corners = [.. Enumerable.Range(0, 8).Select(lattice.Offset)];
        for (int cube = 0; cube + corners[^1] < lattice.Shares.Length; cube++)
        {
            int inside = 0;
            foreach (int corner in corners)
            {
                inside += lattice.Shares[cube + corner] > level ? 1 : 0;
            }

            foreach (int[] tetrahedron in inside is 0 or 8 ? [] : Tetrahedra)
            {
                Cut([cube + corners[tetrahedron[0]], cube + corners[tetrahedron[1]], cube + corners[tetrahedron[2]], cube + corners[7]]);
            }
        }
    }

    private double Volume => triangles.Sum(each => Determinant(vertices[0], vertices[each[0]], vertices[each[1]], vertices[each[2]])) / 6;

    /// <summary>Wavefront OBJ, with an object for each body, in the mesh's own coordinates.</summary>
    public static string ToObj(Mesh mesh, double[] contrast, BuriedBody[] bodies)
    {
        var text = new StringBuilder("# Easting, northing and elevation in metres.\n");
        int first = 1;
        foreach ((int index, BuriedBody body) in bodies.Index())
        {
            BodySurface surface = Around(mesh, contrast, body);
            text.Append(CultureInfo.InvariantCulture, $"o body{index + 1}\n");
            surface.vertices.ForEach(at => text.Append(CultureInfo.InvariantCulture, $"v {at[0]:G12} {at[1]:G12} {at[2]:G12}\n"));
            surface.triangles.ForEach(of =>
                text.Append(CultureInfo.InvariantCulture, $"f {first + of[0]} {first + of[1]} {first + of[2]}\n"));
            first += surface.vertices.Count;
        }

        return text.ToString();
    }

    /// <summary>At half the peak, a surface would cut the corners off a small core. So its level is moved until it holds as much.</summary>
    private static BodySurface Around(Mesh mesh, double[] contrast, BuriedBody body)
    {
        var lattice = new Lattice(mesh, contrast, body);
        (double low, double high) = (Lattice.Faintest, 1 - Lattice.Faintest);
        var surface = new BodySurface(lattice, 0.5);
        for (int step = 0; step < 10 && surface.Volume / body.CoreVolume is (< 0.97 or > 1.03) and double share; step++)
        {
            (low, high) = share < 1 ? (low, surface.level) : (surface.level, high);
            surface = new BodySurface(lattice, (low + high) / 2);
        }

        return surface;
    }

    /// <summary>Six times the signed volume of a tetrahedron.</summary>
    private static double Determinant(double[] o, double[] a, double[] b, double[] c)
    {
        double Term(int x, int y, int z) => (a[x] - o[x]) * (((b[y] - o[y]) * (c[z] - o[z])) - ((b[z] - o[z]) * (c[y] - o[y])));
        return Term(0, 1, 2) + Term(1, 2, 0) + Term(2, 0, 1);
    }

    private void Cut(int[] nodes)
    {
        int[] inner = Array.FindAll(nodes, node => lattice.Shares[node] > level);
        int[] outer = Array.FindAll(nodes, node => lattice.Shares[node] <= level);
        int[] ring = (inner, outer) switch
        {
            ([int a], [int p, int q, int r]) => [Vertex(a, p), Vertex(a, q), Vertex(a, r)],
            ([int a, int b], [int p, int q]) => [Vertex(a, p), Vertex(a, q), Vertex(b, q), Vertex(b, p)],
            ([int a, int b, int c], [int p]) => [Vertex(a, p), Vertex(b, p), Vertex(c, p)],
            _ => [],
        };

        // Faces turn anticlockwise as seen from outside.
        bool isOutwards = ring is [] || Determinant(lattice.Place(inner[0]), vertices[ring[0]], vertices[ring[1]], vertices[ring[2]]) > 0;
        for (int k = 2; k < ring.Length; k++)
        {
            triangles.Add(isOutwards ? [ring[0], ring[k - 1], ring[k]] : [ring[0], ring[k], ring[k - 1]]);
        }
    }

    /// <summary>It keeps off both nodes, so that no two vertices meet.</summary>
    private int Vertex(int inner, int outer)
    {
        if (vertexOn.TryAdd(((long)inner * lattice.Shares.Length) + outer, vertices.Count))
        {
            double way = Math.Clamp((lattice.Shares[inner] - level) / (lattice.Shares[inner] - lattice.Shares[outer]), 0.01, 0.99);
            (double[] from, double[] to) = (lattice.Place(inner), lattice.Place(outer));
            vertices.Add([double.Lerp(from[0], to[0], way), double.Lerp(from[1], to[1], way), double.Lerp(from[2], to[2], way)]);
        }

        return vertexOn[((long)inner * lattice.Shares.Length) + outer];
    }

    /// <summary>The centres of the cells around a body, within a border of empty ones, and each one's share of the body's peak.</summary>
    private sealed class Lattice
    {
        public const double Faintest = 0.1;

        private readonly double[][] centres = new double[3][];
        private readonly int[] strides = [1, 1, 1, 1];

        public Lattice(Mesh mesh, double[] contrast, BuriedBody body)
        {
            int[] cells = [.. body.Cells.Where(cell => contrast[cell] / body.Peak > Faintest)], firsts = new int[3];
            for (int axis = 0; axis < 3; axis++)
            {
                (Axis along, int k) = (mesh.Axes[axis], axis);
                (int first, int last) = (cells.Min(cell => mesh.Position(cell, k)), cells.Max(cell => mesh.Position(cell, k)));
                centres[axis] =
                [
                    (2 * along.Edges[first]) - along.Centre(first), .. Enumerable.Range(first, last - first + 1).Select(along.Centre),
                    (2 * along.Edges[last + 1]) - along.Centre(last),
                ];
                (firsts[axis], strides[axis + 1]) = (first - 1, strides[axis] * centres[axis].Length);
            }

            Shares = new double[strides[3]];
            foreach (int cell in cells)
            {
                int Along(int axis) => strides[axis] * (mesh.Position(cell, axis) - firsts[axis]);
                Shares[Along(0) + Along(1) + Along(2)] = contrast[cell] / body.Peak;
            }
        }

        public double[] Shares { get; }

        /// <summary>From a cube's first node to one of its corners.</summary>
        public int Offset(int corner) => (corner & 1) + (strides[1] * ((corner >> 1) & 1)) + (strides[2] * (corner >> 2));

        public double[] Place(int node) =>
            [centres[0][node % strides[1]], centres[1][node % strides[2] / strides[1]], centres[2][node / strides[2]]];
    }
}
