using System.IO.Compression;
using System.Text;
using Chi2Plugins.Formats;

namespace Chi2Plugins.Tests.Formats;

[Units]
internal sealed class ArrayFileTests
{
    private const string Coordinate = "%%MatrixMarket matrix coordinate real general\n";
    private static readonly double[] ByColumns = [1, 4, 0, 5, -3, 0];

    [Test]
    public void Files_from_NumPy_and_SciPy_give_the_same_matrix(
        [Values("c-f8.npy", "fortran-big-f4.npy", "c-f2.npy", "version2.npy", "version3.npy", "plain.mat", "packed-i1.mat", "sparse.mat",
            "array.mtx", "coordinate.mtx")] string name,
        [Values] bool isGzipped)
    {
        using var scratch = new Scratch();
        StoredArray array = Open(scratch, isGzipped ? Gzip(Sample(name)) : Sample(name));
        ILinearOperator matrix = array.ReadOperator();
        double[] product = new double[2];
        matrix.Apply([1, 10, 100], product);
        Assert.That(new[] { array.ReadValues(), product }, Is.EqualTo(new[] { ByColumns, [-299, 54] }));
        Assert.That(matrix is SparseOperator, Is.EqualTo(name is "sparse.mat" or "coordinate.mtx"));
    }

    [TestCase("symmetric", new double[] { 2, 1, 0, 1, 3, -4, 0, -4, 9 })]
    [TestCase("skew", new double[] { 0, -1, -2, 1, 0, 4, 2, -4, 0 })]
    public void One_triangle_gives_the_whole_matrix(string symmetry, double[] expected)
    {
        using var scratch = new Scratch();
        Assert.That(Open(scratch, Sample($"{symmetry}-array.mtx")).ReadValues(), Is.EqualTo(expected));
        Assert.That(Open(scratch, Sample($"{symmetry}-coordinate.mtx")).ReadValues(), Is.EqualTo(expected));
    }

    [TestCase("%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 2\n2 2", new double[] { 0, 0, 1, 1 })]
    [TestCase("\uFEFF\r\n%%matrixmarket MATRIX Array Real General\r\n% µ\r\n\r\n2\t1\r\n1,5\r\n 2D1 \r\n\r\n", new[] { 1.5, 20 })]
    [TestCase(Coordinate + "1 1 2\n1 1 2\n1 1 3\n", new double[] { 5 })]
    public void Matrix_Market_is_read_as_people_type_it(string text, double[] expected)
    {
        using var scratch = new Scratch();
        Assert.That(Open(scratch, Encoding.UTF8.GetBytes(text)).ReadValues(), Is.EqualTo(expected));
    }

    [Test]
    public void A_big_endian_MAT_file_may_store_doubles_as_short_integers()
    {
        using var scratch = new Scratch();
        Assert.That(Open(scratch, BigEndianMat(rows: 2)).ReadValues(), Is.EqualTo(ByColumns));
    }

    [TestCase(Coordinate + "1000000000 3 1\n1 1 1\n", "declares 1000000000 rows")]
    [TestCase(Coordinate + "3 3 1000000000000\n1 1 1\n", "declares 1000000000000 entries")]
    [TestCase("%%MatrixMarket matrix array real general\n1000000 100000\n1\n", "declares 100000000000 values")]
    [TestCase(Coordinate + "2 2 2\n1 1 1\n", "ends before")]
    [TestCase(Coordinate + "2 2 1\n1 1 1\n2 2 1\n", "line 4: more entries")]
    [TestCase(Coordinate + "2 2 1\n0 1 1\n", "line 3: row 0")]
    [TestCase(Coordinate + "2 2 1\n1 1 nan\n", "line 3: the value")]
    [TestCase("%%MatrixMarket matrix coordinate complex general\n1 1 1\n1 1 1 1\n", "real matrix")]
    [TestCase("%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 2 1\n2 1 1\n", "both sides")]
    [TestCase("MATLAB 7.3 MAT-file, Platform: GLNXA64", "save -v7")]
    public void Bad_text_is_refused_with_its_cause(string text, string cause) => AssertRefused(Encoding.UTF8.GetBytes(text), cause);

    [TestCase("objects.npy", "holds objects")]
    [TestCase("complex.mat", "A is complex")]
    [TestCase("version4.mat", "MAT v4")]
    [TestCase("grid-2x3x4.npy", "not a matrix")]
    public void What_is_not_read_is_refused_with_the_mend(string name, string cause) => AssertRefused(Sample(name), cause);

    [Test]
    public void A_binary_header_that_declares_a_billion_rows_is_refused()
    {
        string npy = Encoding.Latin1.GetString(Sample("c-f8.npy"))
            .Replace("(2, 3), }         ", "(1000000000, 3), }", StringComparison.Ordinal);
        AssertRefused(Encoding.Latin1.GetBytes(npy), "declares 1000000000 rows");
        AssertRefused(BigEndianMat(rows: 1_000_000_000), "declares 1000000000 rows");
    }

    [Test]
    public void A_decompression_bomb_is_refused()
    {
        using var scratch = new Scratch();
        NpyFile.Write(scratch["header"], [5000, 5000], []);
        AssertRefused(Gzip(File.ReadAllBytes(scratch["header"])), "would unpack to more than 128 MiB");
        AssertRefused(Gzip(Sample("c-f8.npy"), zeroMiB: 130), "unpacks to more than 128 MiB");
    }

    [Test]
    public void Damage_gives_a_result_or_a_message(
        [Values("c-f8.npy", "version2.npy", "plain.mat", "packed-i1.mat", "sparse.mat", "array.mtx",
            "symmetric-coordinate.mtx")] string name,
        [Values] bool isGzipped) =>
        Mutations.Check(
            isGzipped ? Gzip(Sample(name)) : Sample(name),
            file => _ = ArrayFile.TryList(file)?.Select(array => (array.ReadValues(), array.ReadOperator())).ToList(),
            isGzipped ? 100 : 500);

    [Test]
    public void Damage_to_an_archive_gives_a_result_or_a_message([Values("archive.npz", "sparse-csr.npz")] string name) => Mutations.Check(
        Sample(name), file => _ = ArrayFile.TryList(file)?.Select(array => (array.ReadValues(), array.ReadOperator())).ToList(), 500);

    [Test]
    public void A_sparse_matrix_from_SciPy_is_read() => Assert.That(
        ArrayFile.TryList(new FileInfo(Repository.Reference("arrays/sparse-csr.npz"))).Single().ReadValues(),
        Is.EqualTo(new[] { 1, 0, 0, 3, 2, 0 }));

    [Test]
    public void A_model_array_is_indexed_by_layer_then_row_then_column()
    {
        Mesh mesh = new([Line(4), Line(3), Line(2)], [1, 6, 23]);
        Assert.That(
            ModelFile.Read(new FileInfo(Repository.Reference("arrays/grid-2x3x4.npy")), mesh), Is.EqualTo(new double[] { 1, 6, 23 }));
        Assert.That(
            () => ModelFile.Read(new FileInfo(Repository.Reference("arrays/c-f8.npy")), new Mesh([Line(2), Line(3)])),
            Throws.TypeOf<InputException>().With.Message.Contains("3 × 2 values, indexed [z, x]"));
    }

    [Test]
    public void A_written_model_has_NaN_in_inactive_cells_and_reads_back()
    {
        using var scratch = new Scratch();
        Mesh mesh = new([Line(3), Line(2)], [1, 2, 3, 5]);
        double[] model = [0.1, 0.2, 0.3, 0.4];
        ModelArray.Write(scratch["m"], mesh, model);
        byte[] bytes = File.ReadAllBytes(scratch["m"]);
        Assert.That(Encoding.Latin1.GetString(bytes[..128]), Does.Contain("'fortran_order': False, 'shape': (2, 3,)").And.EndWith("\n"));
        Assert.That(bytes[128..].Chunk(8)
            .Select(value => BitConverter.ToDouble(value)), Is.EqualTo(new[] { double.NaN, 0.1, 0.2, 0.3, double.NaN, 0.4 }));
        Assert.That(ModelFile.Read(new FileInfo(scratch["m"]), mesh), Is.EqualTo(model));
    }

    private static Axis Line(int count) => Axis.Uniform(new Quantity("x"), 0, count, count);

    private static byte[] Sample(string name) => File.ReadAllBytes(Repository.Reference($"arrays/{name}"));

    private static StoredArray Open(Scratch scratch, byte[] bytes)
    {
        File.WriteAllBytes(scratch["file"], bytes);
        return ArrayFile.TryList(new FileInfo(scratch["file"])).Single();
    }

    private static void AssertRefused(byte[] bytes, string cause)
    {
        using var scratch = new Scratch();
        Assert.That(() => Open(scratch, bytes).ReadOperator(), Throws.TypeOf<InputException>().With.Message.Contains(cause));
    }

    private static byte[] Gzip(byte[] bytes, int zeroMiB = 0)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal))
        {
            gzip.Write(bytes);
            Enumerable.Repeat(new byte[1 << 20], zeroMiB).ToList().ForEach(zeros => gzip.Write(zeros));
        }

        return packed.ToArray();
    }

    // The tag of a matrix, flags of class double, the shape, the name "A" in the short form, and six int16 with their padding.
    private static byte[] BigEndianMat(int rows) =>
    [
        .. Encoding.ASCII.GetBytes("MATLAB 5.0 MAT-file".PadRight(124) + "\u0001\0MI"),
        .. Convert.FromHexString(
            $"0000000E00000040 00000006000000080000000600000000 0000000500000008{rows:X8}00000003 0001000141000000".Replace(" ", "")
            + "000000030000000C" + "0001000400000005FFFD0000" + "00000000"),
    ];
}
