using System.Net;
using Microsoft.Extensions.Configuration;
using Survival.Core;

namespace Survival.Web.Hosting;

/// <summary>Where the service listens.</summary>
internal static class Addresses
{
    public const string Default = "http://127.0.0.1:8080";

    /// <summary>Every address that will be bound. Kestrel's own endpoint settings take the place of the others, as they do in Kestrel.</summary>
    public static string[] Of(ServiceOptions options)
    {
        string[] endpoints = [.. options.Configuration.GetSection("Kestrel:Endpoints").GetChildren().Select(endpoint => endpoint["Url"] ?? "")];
        var listed = new[] { options.Urls, options.Configuration["Urls"], Environment.GetEnvironmentVariable("ASPNETCORE_URLS") }
            .Select(text => text?.Split([';', ','], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
            .FirstOrDefault(urls => urls is { Length: > 0 });
        var addresses = endpoints.Length > 0 ? endpoints : listed ?? [Default];
        return addresses.FirstOrDefault(address => !IsAddress(address)) is { } wrong
            ? throw new InputException($"'{wrong}' is not an address to listen on. Write it as {Default}, without a path.")
            : addresses;
    }

    public static bool IsAddress(string address) =>
        Uri.TryCreate(address.Replace("://*", "://0.0.0.0").Replace("://+", "://0.0.0.0"), UriKind.Absolute, out var uri)
        && uri is { Scheme: "http" or "https", PathAndQuery: "/", UserInfo: "" } && address.Contains("://", StringComparison.Ordinal);

    /// <summary>Kestrel binds every interface for any name but localhost, so no other name counts as loopback.</summary>
    public static bool IsLoopbackHost(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase) || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    public static bool IsLoopback(string address) => IsLoopbackHost(BindingAddress.Parse(address).Host);

    /// <summary>The setting PathBase, as <c>/prefix</c>, or empty.</summary>
    public static string PathBase(IConfiguration configuration) =>
        configuration["PathBase"]?.Trim('/', ' ') is { Length: > 0 } prefix ? "/" + prefix : "";
}
