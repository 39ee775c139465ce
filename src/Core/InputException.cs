namespace Survival.Core;

/// <summary>A mistake of the user's. The message says what is wrong, where, and what to do; no stack trace is shown.</summary>
internal class InputException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>Input that is larger than one of the <see cref="Limits"/>.</summary>
internal sealed class LimitException(string message) : InputException(message);
