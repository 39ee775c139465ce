using Survival.Core;
using Survival.Web.Access;

namespace Survival.Web.Api;

/// <summary>A parameter of the query string.</summary>
internal sealed record Parameter(string Name, Type Type, string Description)
{
    public static Parameter Cursor { get; } = Of<string>("cursor", "The `next` of the page before.");

    public static Parameter NameOverride { get; } =
        Of<string>("name", "Overrides the name in the path, for names that a client or proxy would rewrite there.");

    public static Parameter Of<T>(string name, string description) => new(name, typeof(T), description);

    public static Parameter Limit(int usual = 100) =>
        Of<int>("limit", $"How many to list, from 1 to {Call.LargestPage:N0}. The default is {usual:N0}.");
}

/// <summary>One route. Both the server and the OpenAPI document are made from these, so neither can have what the other lacks.</summary>
/// <param name="Returns">The type of its JSON answer; null where it writes an answer of its own.</param>
internal sealed record Operation(string Id, string Method, string Path, string Summary, Type? Returns, Func<Call, Task<object?>> Answer)
{
    public Scope Needs { get; init; } = Method == HttpMethods.Get ? Scope.Read : Scope.Admin;

    public int Status { get; init; } = StatusCodes.Status200OK;

    public string ContentType { get; init; } = "application/json";

    public IReadOnlyList<Parameter> Parameters { get; init; } = [];

    /// <summary>The kind of record that its body holds.</summary>
    public Type? Takes { get; init; }

    public static Operation Get<T>(string id, string path, string summary, Func<Call, T> answer, params Parameter[] parameters) =>
        Get(id, path, summary, call => Task.FromResult(answer(call)), parameters);

    public static Operation Get<T>(string id, string path, string summary, Func<Call, Task<T>> answer, params Parameter[] parameters) =>
        new(id, HttpMethods.Get, path, summary, typeof(T), async call => await answer(call)) { Parameters = parameters };

    public static Operation Post<T>(string id, string path, string summary, Func<Call, Task<T>> answer, params Parameter[] parameters) =>
        new(id, HttpMethods.Post, path, summary, typeof(T), async call => await answer(call)) { Parameters = parameters };

    public void Map(IEndpointRouteBuilder routes) =>
        routes.MapMethods(Path, Method == HttpMethods.Get && Returns is not null ? [Method, HttpMethods.Head] : [Method], RespondAsync).Needs(Needs);

    private async Task RespondAsync(HttpContext context)
    {
        context.Response.StatusCode = Status;
        var answer = await Answer(new Call(context));
        if (Returns is not null)
            await context.Response.WriteAsJsonAsync(answer, Returns, Json.Options, context.RequestAborted);
    }
}
