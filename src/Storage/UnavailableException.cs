using System.Data.Common;

namespace Survival.Storage;

/// <summary>A service that holds the fleet's data cannot be used. The message says which, and holds no secret.</summary>
internal sealed class UnavailableException(string message, Exception? cause = null) : DbException(message, cause);
