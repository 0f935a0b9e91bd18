using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Chi2Plugins.Service;

/// <summary>Decides who may use the service: holders of the API key, or without one, programs on this machine and its own page.</summary>
internal static class Gate
{
    private const int ShortestKey = 16;

    public static string[] Addresses(Chi2ServiceOptions options) =>
        options.Urls.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public static void CheckAddresses(Chi2ServiceOptions options)
    {
        if (options.ApiKey?.Length is > 0 and < ShortestKey)
        {
            throw new InputException($"Service:ApiKey is too easy to guess. Give at least {ShortestKey} random characters.");
        }

        if (options.ApiKey?.All(letter => letter is > ' ' and <= '~') == false)
        {
            throw new InputException("Service:ApiKey has to travel in a header. Give ASCII letters, digits and signs, with no spaces.");
        }

        foreach (string address in Addresses(options))
        {
            if (!Uri.TryCreate(address.Replace("//*", "//0.0.0.0", StringComparison.Ordinal)
                .Replace("//+", "//0.0.0.0", StringComparison.Ordinal), UriKind.Absolute, out Uri? uri)
                || uri is not { Scheme: "http", PathAndQuery: "/", UserInfo: "", Fragment: "" })
            {
                throw new InputException($"Service:Urls: '{Secrets.Hide(address)}' will not do. "
                    + "Give an address such as http://127.0.0.1:5080. For HTTPS, put a proxy in front.");
            }

            if (!IsLoopback(BindingAddress.Parse(address).Host) && string.IsNullOrEmpty(options.ApiKey))
            {
                throw new InputException(
                    $"Service:Urls: other machines could reach {address}. Set an API key in CHI2_Service__ApiKey, or listen on 127.0.0.1.");
            }
        }
    }

    /// <summary>The answer to a request that may not pass; null if it may.</summary>
    public static IResult? Refusal(HttpRequest request, Chi2ServiceOptions options)
    {
        bool isApi = request.Path.StartsWithSegments("/api", StringComparison.OrdinalIgnoreCase);
        if (options.ApiKey is { Length: > 0 } key)
        {
            string given = request.Headers["X-Api-Key"].ToString() is { Length: > 0 } plain ? plain
                : request.Headers.Authorization.ToString().Split(' ', 2) is ["Bearer" or "bearer", string bearer] ? bearer : "";
            return !isApi || CryptographicOperations.FixedTimeEquals(Hash(given), Hash(key))
                ? null
                : TypedResults.Problem(
                    "The API key is missing or wrong. Send it in the header X-Api-Key.", statusCode: StatusCodes.Status401Unauthorized);
        }

        // A foreign name for this machine is how another site's page would pass as the service's own.
        bool isForeign = (request.Headers.Origin.Count > 0 && request.Headers.Origin != $"http://{request.Host}")
            || request.Headers["Sec-Fetch-Site"].ToString() is "cross-site" or "same-site";
        return IsLoopback(request.Host.Host) && !(isApi && isForeign)
            ? null
            : TypedResults.Problem(
                "Without an API key, the service answers only this machine and its own page. Use its loopback address.",
                statusCode: StatusCodes.Status403Forbidden);
    }

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address));
}
