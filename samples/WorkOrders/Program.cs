using MassTransit;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Survival.WorkOrders;

// dotnet run --project samples/WorkOrders -- --rabbitmq amqp://guest:guest@localhost --folder work-orders
var builder = Host.CreateApplicationBuilder(args);
builder.Services.AddSingleton(Directory.CreateDirectory(builder.Configuration["folder"] ?? "work-orders"));
builder.Services.AddMassTransit(bus =>
{
    bus.DisableUsageTelemetry();
    bus.AddConsumer<WorkOrderConsumer>();
    bus.UsingRabbitMq((context, rabbitMq) =>
    {
        rabbitMq.Host(new Uri(builder.Configuration["rabbitmq"] ?? "amqp://guest:guest@localhost"));
        rabbitMq.ReceiveEndpoint("work-orders", queue =>
        {
            // One message at a time keeps an alert and its clearing in order.
            queue.PrefetchCount = 1;
            queue.UseMessageRetry(retry => retry.Interval(5, TimeSpan.FromSeconds(2)));
            queue.ConfigureConsumer<WorkOrderConsumer>(context);
        });
    });
});
await builder.Build().RunAsync();
