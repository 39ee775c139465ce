using System.Globalization;
using Survival.Contracts;
using Survival.Core;
using Survival.Models.Lives;
using Survival.Statistics;

namespace Survival.Reports.Population;

/// <summary>
/// Turns a stored fleet's work orders into lives, one group for each component, and analyses them. It needs no telemetry and no fleet file.
/// </summary>
internal static class FleetAnalysis
{
    private const int MostNamed = 8;
    private static readonly ComponentSettings Unlisted = new() { Costs = new Costs(0, 0) };

    public static Analysis Of(FleetHistory fleet, AnalysisOptions options)
    {
        // Whether an asset has a component that only other assets' work orders name is not known until all have been read.
        var named = new HashSet<string>(fleet.Settings.Components.Keys);
        var assets = fleet.Assets.AsParallel().AsOrdered().Select(name => AssetLives.Of(fleet.Load(name), fleet, options)).ToList();
        named.UnionWith(assets.SelectMany(asset => asset.Orders.Keys));
        RequireAttributes(assets, options);

        var components = named.Where(name => options.Component is null || name == options.Component).Order(StringComparer.Ordinal).ToList();
        var groups = components.SelectMany(component => assets
            .GroupBy(asset =>
                options.GroupBy is { } attribute ? $"{component}: {asset.Attributes.GetValueOrDefault(attribute, "(none)")}" : component)
            .Select(members => Group(members.Key, component, members, fleet.Settings, options))
            .Where(group => options.GroupBy is null || group.Records!.Lives + group.Records.WorkOrders > 0)).ToList();
        return Analysis.Of("the stored fleet", groups, options) with
        {
            AsOf = fleet.Now,
            Cox = groups is [var only] ? only.Cox : null,
            Warnings = [.. Warnings(components, groups, fleet.Settings)],
        };
    }

    private static LifeGroup Group(string name, string component, IEnumerable<AssetLives> assets, FleetSettings fleet, AnalysisOptions options)
    {
        var settings = fleet.Components.GetValueOrDefault(component);
        var counts = new LifeCounts { InFleetFile = settings is not null };
        List<Lifetime> lives = [];
        List<CovariateColumn> columns = [.. options.Covariates.Select(covariate => new CovariateColumn(covariate))];
        foreach (var asset in assets)
        {
            var orders = asset.Orders.GetValueOrDefault(component);
            var ofComponent = settings is null && orders == 0 ? asset.Lives[AssetLives.AnyOther] : asset.Lives[component];
            counts.WorkOrders += orders;
            counts.WorkOrdersNotApplicable += ofComponent.Any() ? 0 : orders;
            foreach (var life in ofComponent.Where(life => Count(life, counts, options.FirstLifeOnly)))
            {
                lives.Add(LifetimeOf(life));
                foreach (var (column, attribute) in columns.Zip(options.Covariates))
                    AddAttribute(column, life.Attributes.GetValueOrDefault(attribute, ""), life.Asset);
            }
        }

        var clock = (settings ?? Unlisted).Clock;
        return new LifeGroup(name, clock, lives)
        {
            Unit = Refit.Results.Advice.UnitOf(fleet, clock),
            Costs = settings?.Costs,
            MaxAge = settings?.MaxAge,
            Records = counts,
            Cox = columns.Count > 0 ? CoxSummary.Of(lives, columns) : null,
        };
    }

    /// <summary>Counts a life, and says whether it is used.</summary>
    private static bool Count(Life life, LifeCounts counts, bool firstOnly)
    {
        var isLater = firstOnly && life.Ordinal > 0;
        var hasExposure = Rounded(life.Age) > Rounded(life.EntryAge);
        _ = life.End switch
        {
            _ when isLater => counts.LaterLives++,
            _ when double.IsNaN(life.Age) => counts.UnknownAge++,
            _ when !hasExposure => counts.NoExposure++,
            LifeEnd.Failed => counts.Failed++,
            LifeEnd.FoundFailed => counts.FoundFailed++,
            LifeEnd.Planned => counts.Planned++,
            LifeEnd.Removed => counts.Removed++,
            _ => counts.Running++,
        };
        return hasExposure && !isLater;
    }

    private static Lifetime LifetimeOf(Life life) => life.End == LifeEnd.FoundFailed
        ? Lifetime.FailedBetween(Rounded(Math.Min(life.LastWorkingAge, life.Age)), Rounded(life.Age), Rounded(life.EntryAge))
        : Lifetime.Of(Rounded(life.Age), life.HasFailed, Rounded(life.EntryAge));

    /// <summary>Ages are differences of clock readings, so two equal ones can differ in their last bits, and would then not tie.</summary>
    private static double Rounded(double age) => Math.Round(age, 7);

    private static void AddAttribute(CovariateColumn column, string value, string asset)
    {
        if (CovariateColumn.IsMissing(value))
            column.AddMissing();
        else if (double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number))
            column.AddNumber(number, value);
        else
            column.AddText(value, () => $"Asset {asset}");
    }

    private static void RequireAttributes(List<AssetLives> assets, AnalysisOptions options)
    {
        var known = assets.SelectMany(asset => asset.Attributes.Keys).ToHashSet();
        if (options.Covariates.Append(options.GroupBy).FirstOrDefault(name => name is not null && !known.Contains(name)) is { } unknown)
        {
            var remedy = known.Count == 0
                ? "Load attributes with `survival import --assets`"
                : $"They have: {string.Join(", ", known.Order(StringComparer.Ordinal))}";
            throw new InputException($"No asset has an attribute '{unknown}'. {remedy}.");
        }
    }

    private static IEnumerable<string> Warnings(List<string> components, List<LifeGroup> groups, FleetSettings fleet)
    {
        var unlisted = components.FindAll(component => !fleet.Components.ContainsKey(component));
        if (unlisted.Count > 0)
        {
            var names = string.Join(", ", unlisted.Take(MostNamed)) + (unlisted.Count > MostNamed ? $" and {unlisted.Count - MostNamed} more" : "");
            yield return fleet.Components.Count == 0
                ? "No fleet file names the components, so they are taken from the work orders and aged on the calendar clock, in days."
                : $"Work orders name components that the fleet file lacks, which are aged on the calendar clock, in days: {names}.";
        }

        if (groups.Sum(group => group.Records!.UnknownAge) is > 0 and var unknown)
        {
            yield return $"Set aside for unknown age: {Words.Count(unknown, "life", "lives")}. "
                + "A first life on the calendar needs the asset's in-service date, "
                + "and a life on a counter needs telemetry or a meter reading on its work orders.";
        }
    }

    /// <summary>All that the analysis keeps of one asset.</summary>
    /// <param name="Orders">How many work orders name each component.</param>
    private sealed record AssetLives(IReadOnlyDictionary<string, string> Attributes, Dictionary<string, int> Orders, ILookup<string, Life> Lives)
    {
        /// <summary>Stands for each unlisted component that was never replaced on this asset. No real name is empty.</summary>
        public const string AnyOther = "";

        public static AssetLives Of(AssetHistory asset, FleetHistory fleet, AnalysisOptions options)
        {
            var orders = asset.WorkOrders.CountBy(order => order.Component).ToDictionary();
            var components = fleet.Settings.Components.Keys.Union(orders.Keys).Where(name => options.Component is null || name == options.Component)
                .Append(AnyOther).ToDictionary(name => name, name => fleet.Settings.Components.GetValueOrDefault(name, Unlisted));
            var lives = LifeHistory.Of(asset, fleet.Settings with { Components = components }, fleet.Now).Select(history => history.Life);
            return new AssetLives(asset.Record.Attributes, orders, lives.ToLookup(life => life.Component));
        }
    }
}
