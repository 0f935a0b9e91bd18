using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Chi2Plugins.Service;

/// <summary>Decides who may use the service: holders of the API key, or without one, programs on this machine and its own page.</summary>
internal static class Gate
{
    public static string[] Addresses(Chi2ServiceOptions options) =>
        options.Urls.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public static void CheckAddresses(Chi2ServiceOptions options)
    {
        if (options.ApiKey is { Length: > 0 } key && ServiceKey.FaultIn(key) is string fault)
        {
            throw new InputException($"Service:ApiKey {fault}.");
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
    public static IResult? Refusal(HttpRequest request, ServiceKey key)
    {
        bool isApi = request.Path.StartsWithSegments("/api", StringComparison.OrdinalIgnoreCase);
        if (key.Value is not null)
        {
            return !isApi || MaySeeJobs(request, key)
                ? null
                : TypedResults.Problem(
                    "The API key is missing or wrong. Send it in the header X-Api-Key. "
                        + "Unless Service:ApiKey gives it, it is in the file api-key in the service's data folder.",
                    statusCode: StatusCodes.Status401Unauthorized);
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

    /// <summary>Whether a request carries the key, or needs none.</summary>
    public static bool MaySeeJobs(HttpRequest request, ServiceKey key) =>
        key.Value is null || CryptographicOperations.FixedTimeEquals(Hash(KeyIn(request)), Hash(key.Value));

    private static string KeyIn(HttpRequest request)
    {
        if (request.Headers["X-Api-Key"].ToString() is { Length: > 0 } plain)
        {
            return plain;
        }

        return request.Headers.Authorization.ToString().Split(' ', 2) is ["Bearer" or "bearer", string bearer] ? bearer : "";
    }

    private static byte[] Hash(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address));
}
