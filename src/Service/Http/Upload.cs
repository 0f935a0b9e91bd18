using System.Text;
using Chi2Plugins.Engine;
using Microsoft.AspNetCore.Http;

namespace Chi2Plugins.Service;

/// <summary>Makes a job of a request: a JSON configuration, or a form with one in the part "config" and its files in any others.</summary>
internal sealed class Upload(DataFolder folder, Intake intake, Inquirer inquirer)
{
    public const int MostFiles = 64;
    public const string WrongType = "Send application/json, or multipart/form-data with files.";

    private const int LongestName = 200;
    private const string ConfigPart = "config", Reserved = @"/\:*?""<>|";

    public Task<Job> Accept(HttpRequest request) => Receive(request, async settings =>
    {
        Submission submission = await intake.Examine(settings, request.HttpContext.RequestAborted);
        string token = Guid.NewGuid().ToString("N");
        string id = FormattableString.Invariant($"{DateTime.UtcNow:yyyyMMdd-HHmmss}-{token[..8]}");
        return intake.Accept(submission, token, id, TitleOf(submission) ?? id, origin: null);
    });

    public Task<PreviewView> Preview(HttpRequest request) =>
        Receive(request, settings => inquirer.Preview(settings, request.HttpContext.RequestAborted));

    /// <summary>The files last only as long as their use.</summary>
    private async Task<T> Receive<T>(HttpRequest request, Func<Settings, Task<T>> use)
    {
        string files = Directory.CreateDirectory(folder.NewScratch()).FullName;
        try
        {
            string config = request.HasJsonContentType() ? await ReadConfig(request.Body)
                : request.HasFormContentType ? await ReadForm(request, files)
                : throw new BadHttpRequestException(WrongType, StatusCodes.Status415UnsupportedMediaType);
            return await use(new(ConfigFile.Parse(config, ConfigPart, files).Select(setting => setting with { IsConfined = true })));
        }
        catch (InputException error)
        {
            throw new InputException(error.Message.Replace(files + Path.DirectorySeparatorChar, "", StringComparison.Ordinal));
        }
        finally
        {
            Disk.TryDelete(files);
        }
    }

    private static string? TitleOf(Submission submission) =>
        submission.Settings["Problem:Data"]?.Value ?? submission.Inputs.FirstOrDefault().Name ?? submission.Settings["Problem:Name"]?.Value;

    /// <summary>Whether a name means one plain file on any worker's system.</summary>
    private static bool IsBare(string name) =>
        name is [not ('.' or ' '), ..] and [.., not ('.' or ' ')] && Encoding.UTF8.GetByteCount(name) <= LongestName
        && name == name.Printable() && !name.Any(Reserved.Contains);

    private static async Task<string> ReadForm(HttpRequest request, string files)
    {
        IFormCollection form;
        try
        {
            form = await request.ReadFormAsync();
        }
        catch (InvalidDataException error)
        {
            throw new InputException(
                $"The form cannot be read. {error.Message} Send a configuration and at most {MostFiles} files.", error);
        }
        catch (IOException error) when (error is not BadHttpRequestException && error.HResult == new IOException().HResult)
        {
            // Large files pass through the temporary folder. A fault there has the system's own code, and is not the sender's.
            throw new InputException("The form is cut short or malformed. Send it again.", error);
        }

        foreach (IFormFile file in form.Files.Where(file => file.Name != ConfigPart))
        {
            string name = file.FileName, path = Path.Combine(files, name);
            if (!IsBare(name) || File.Exists(path))
            {
                throw new InputException($"'{name.Printable()}' cannot be a file's name here. Give each file a different name "
                    + $"of up to {LongestName} bytes, with no dot or space at either end and none of {Reserved}");
            }

            await using FileStream target = File.Create(path);
            await file.CopyToAsync(target);
        }

        return form.Files[ConfigPart] is IFormFile config ? await ReadConfig(config.OpenReadStream())
            : form[ConfigPart] is [string text] ? text
            : throw new InputException($"The form needs one part named '{ConfigPart}'. Put the JSON configuration there.");
    }

    private static async Task<string> ReadConfig(Stream stream)
    {
        using var reader = new StreamReader(stream);
        char[] text = GC.AllocateUninitializedArray<char>(ConfigFile.MaxBytes + 1);
        int length = await reader.ReadBlockAsync(text);
        return length < text.Length
            ? new string(text, 0, length)
            : throw new InputException($"The configuration is over {ConfigFile.MaxBytes >> 20} MiB. Send data as files of their own.");
    }
}
