namespace Survival.Core;

/// <summary>How far a long piece of work has come.</summary>
/// <param name="Step">What is being done, in the user's words.</param>
/// <param name="Share">From 0 to 1.</param>
internal readonly record struct WorkProgress(string Step, double Share);
