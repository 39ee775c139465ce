using System.CommandLine;
using Microsoft.Extensions.Configuration;
using Survival.Core;
using Survival.Pipeline;
using Survival.Storage.Tables;

namespace Survival.Cli;

/// <summary>The storage that a command works on, with the pipeline that writes to it.</summary>
internal sealed record OpenFleet(FleetStore Store, IPipeline Pipeline, IConfiguration Configuration) : IDisposable
{
    /// <summary>The value of --asset. A misspelt name is an error, because an empty list would read as "nothing to do".</summary>
    public string? AssetNamedIn(ParseResult parsed)
    {
        var asset = parsed.GetValue(CommonOptions.Asset);
        return asset is null || Store.Database.Read(session => session.HasAsset(asset))
            ? asset
            : throw new InputException($"No record names an asset '{asset}'. Names are case-sensitive; `survival status` lists them.");
    }

    /// <summary>The value of --component, which the fleet file must have.</summary>
    public string? ComponentNamedIn(ParseResult parsed)
    {
        var component = parsed.GetValue(CommonOptions.Component);
        if (component is not null)
            Store.RequireComponent(component);
        return component;
    }

    public void Dispose()
    {
        (Pipeline as IDisposable)?.Dispose();
        Store.Database.Dispose();
    }
}
