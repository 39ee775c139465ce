namespace Survival.Core;

/// <summary>The bounds on input. Each refusal names its limit.</summary>
internal static class Limits
{
    public const int RequestBytes = 32 << 20;
    public const int RecordBytes = 1 << 20;
    public const int JsonDepth = 32;
    public const int SignalsPerAsset = 2000;
    public const int NameLength = 256;

    /// <summary>Larger values would overflow a snapshot's sum of squares. They are dropped like infinities.</summary>
    public const double Magnitude = 1e100;

    /// <summary>How far ahead of the wall clock a record may be dated.</summary>
    public static readonly TimeSpan ClockSkew = TimeSpan.FromHours(1);
}
