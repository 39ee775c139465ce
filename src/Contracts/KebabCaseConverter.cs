using System.Text.Json;
using System.Text.Json.Serialization;

namespace Survival.Contracts;

/// <summary>Writes an enum as its lower-case, hyphenated name, such as <c>found-failed</c>.</summary>
/// <typeparam name="TEnum">The enum.</typeparam>
public sealed class KebabCaseConverter<TEnum>() : JsonStringEnumConverter<TEnum>(JsonNamingPolicy.KebabCaseLower, allowIntegerValues: false)
    where TEnum : struct, Enum;
