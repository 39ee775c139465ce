using System.Globalization;
using Microsoft.Extensions.Configuration;
using Survival.Core;
using Survival.Ingest;

namespace Survival.Pipeline.Feeds;

/// <summary>
/// One section of configuration. A refusal names the setting and never repeats its value, which may be a secret in the wrong place.
/// </summary>
internal sealed class Settings(IConfigurationSection section)
{
    public string Name => section.Key;

    public string? this[string key] => section[key] is { } text && !string.IsNullOrWhiteSpace(text) ? text.Trim() : null;

    public InputException Wrong(string key, string what) => new($"The setting {section.Path}:{key} {what}");

    /// <summary>A misspelt key would otherwise leave a feed without its password, or on its default, without a word.</summary>
    public void AllowOnly(params string[] keys)
    {
        if (section.GetChildren().FirstOrDefault(child => !keys.Contains(child.Key, StringComparer.OrdinalIgnoreCase)) is { } unknown)
        {
            throw Wrong(
                unknown.Key, $"is not known here. Did you mean {Spelling.Nearest(unknown.Key, keys)}? The settings are {string.Join(", ", keys)}.");
        }
    }

    /// <summary>An array, or text with commas.</summary>
    public List<string> List(string key) =>
        this[key] is { } text ? [.. text.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)] : [.. Pairs(key).Values];

    public Dictionary<string, string> Pairs(string key) =>
        section.GetSection(key).GetChildren().Where(child => !string.IsNullOrEmpty(child.Value))
            .ToDictionary(child => child.Key, child => child.Value!);

    public Uri? Address(string key, params string[] schemes)
    {
        if (this[key] is not { } text)
            return null;
        if (!Uri.TryCreate(text, UriKind.Absolute, out var address) || !schemes.Contains(address.Scheme) || address.Host.Length == 0)
            throw Wrong(key, $"must be an address that begins with {string.Join(" or ", schemes.Select(scheme => scheme + "://"))}.");
        return address.UserInfo.Length == 0 ? address : throw Wrong(key, "must not hold credentials. Give them as Username and Password.");
    }

    /// <summary>Written as 30s, 15m, 1h or 7d, or as 00:15:00. A bare number is refused, because .NET would take it for days.</summary>
    public TimeSpan? Duration(string key)
    {
        if (this[key] is not { } text)
            return null;
        var digits = text.TrimEnd('m', 's', 'h', 'd');
        double? seconds = text[digits.Length..] switch { "ms" => 0.001, "s" => 1, "m" => 60, "h" => 3600, "d" => 86_400, _ => null };
        seconds = double.TryParse(digits, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var count) ? count * seconds
            : TimeSpan.TryParse(text, CultureInfo.InvariantCulture, out var span) ? span.TotalSeconds
            : null;
        return seconds is > 0 and <= 3650 * 86_400.0
            ? TimeSpan.FromSeconds(seconds.Value)
            : throw Wrong(key, "must be a length of time, such as 30s, 15m or 1h.");
    }
}
