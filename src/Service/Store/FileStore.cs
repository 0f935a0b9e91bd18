namespace Chi2Plugins.Service;

/// <summary>
/// Jobs' files in the database, where every worker reaches them. They are cut into pieces, so that none is held in memory whole.
/// </summary>
internal sealed class FileStore(Database database)
{
    public const string Inputs = "input", Results = "result";

    private const int PieceBytes = 4 << 20;

    public static void Put(Session session, Job job, string kind, IEnumerable<(string Name, string Path)> files)
    {
        foreach ((string name, string path) in files)
        {
            using var reader = new BinaryReader(File.OpenRead(path));
            for (int piece = 0; piece == 0 || reader.BaseStream.Position < reader.BaseStream.Length; piece++)
            {
                byte[] bytes = reader.ReadBytes((int)Math.Clamp(reader.BaseStream.Length - reader.BaseStream.Position, 0, PieceBytes));
                session.Run("INSERT INTO chi2_files VALUES (@0, @1, @2, @3, @4)", job.Token, kind, name, piece, bytes);
            }
        }
    }

    public List<string> Names(Job job, string kind) =>
        database.Query(
            "SELECT name FROM chi2_files WHERE token = @0 AND kind = @1 AND piece = 0", row => row.GetString(0), job.Token, kind);

    public IEnumerable<byte[]> Pieces(Job job, string kind, string name)
    {
        const string Sql = "SELECT bytes FROM chi2_files WHERE token = @0 AND kind = @1 AND name = @2 AND piece = @3";
        List<byte[]> Read(int piece) => database.Query(Sql, row => row.GetFieldValue<byte[]>(0), job.Token, kind, name, piece);
        for (int piece = 0; Read(piece) is [byte[] bytes]; piece++)
        {
            yield return bytes;
        }
    }

    /// <summary>Writes all of a job's files of one kind into a folder.</summary>
    public void CopyTo(string folder, Job job, string kind)
    {
        foreach (string name in Names(job, kind))
        {
            using FileStream file = Disk.Create(Path.Combine(folder, name));
            foreach (byte[] bytes in Pieces(job, kind, name))
            {
                file.Write(bytes);
            }

            file.Flush(flushToDisk: true);
        }
    }
}
