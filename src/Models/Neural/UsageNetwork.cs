using System.Numerics.Tensors;

namespace Survival.Models.Neural;

/// <summary>
/// Trained networks whose energies are averaged. Each was validated on other assets, so between them they have learned from every life.
/// It is plain data, to be stored with a model, and safe on any number of threads.
/// </summary>
/// <param name="Members">All of one shape.</param>
internal sealed record UsageNetwork(EnergyNetwork[] Members, NetworkAxes Axes)
{
    [ThreadStatic]
    private static NetworkPass? t_pass;

    public EnergyCurve Curve(ReadOnlySpan<float> features, double age)
    {
        Span<float> inputs = stackalloc float[Members[0].Inputs], energies = stackalloc float[Quadrature.Energies];
        features.CopyTo(inputs);
        inputs[^1] = Axes.AgeInput(age);
        if (t_pass?.Width != Members[0].Width)
            t_pass = new NetworkPass(Members[0].Width, 1);
        foreach (var member in Members)
            TensorPrimitives.MultiplyAdd(t_pass.Predict(member, inputs), 1f / Members.Length, energies, energies);
        return new EnergyCurve(energies, Axes.Horizon, Axes.Present(age));
    }
}
