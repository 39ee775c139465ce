using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Survival.Models.Regression;

/// <summary>Gathers A = Σ w·x·xᵀ and b, and solves A·β = b: one weighted least-squares fit, or one Newton step.</summary>
internal sealed class NormalEquations(int size)
{
    private readonly double[] _matrix = new double[size * size];

    public double[] Right { get; } = new double[size];

    public void AddObservation(ReadOnlySpan<double> x, double y, double weight = 1)
    {
        AddSquare(x, weight);
        TensorPrimitives.MultiplyAdd(x, weight * y, Right, Right);
    }

    public void AddSquare(ReadOnlySpan<double> x, double weight)
    {
        for (var i = 0; i < size; i++)
        {
            var row = _matrix.AsSpan(i * size, i + 1);
            if (x[i] != 0)
                TensorPrimitives.MultiplyAdd(x[..(i + 1)], weight * x[i], row, row);
        }
    }

    public void AddLowerTriangle(ReadOnlySpan<double> matrix) => TensorPrimitives.Add(_matrix, matrix, _matrix);

    public void Add(NormalEquations other)
    {
        AddLowerTriangle(other._matrix);
        TensorPrimitives.Add(Right, other.Right, Right);
    }

    public double At(int i, int j) => _matrix[(Math.Max(i, j) * size) + Math.Min(i, j)];

    /// <summary>βᵀAβ − 2βᵀb: the observations' squared error with these coefficients, less that with none.</summary>
    public double SquaredErrorChange(double[] coefficients) => coefficients.Select((value, i) =>
        value * ((2 * TensorPrimitives.Dot(_matrix.AsSpan(i * size, i), coefficients.AsSpan(0, i))) + (Diagonal(i) * value) - (2 * Right[i]))).Sum();

    public double Diagonal(int i) => _matrix[(i * size) + i];

    public void AddRidge(int i, double penalty) => _matrix[(i * size) + i] += penalty;

    /// <summary>A trace of ridge settles the coefficients that the data leave open.</summary>
    public double[] Solve()
    {
        var scales = Enumerable.Range(0, size).Select(i => Diagonal(i) > 0 ? 1 / Math.Sqrt(Diagonal(i)) : 0).ToArray();
        var matrix = Matrix<double>.Build.Dense(size, size, (i, j) => i == j ? 1 + 1e-9 : At(i, j) * scales[i] * scales[j]);
        var solution = matrix.LU().Solve(Vector<double>.Build.Dense(size, i => Right[i] * scales[i]));
        return [.. solution.Select((value, i) => double.IsFinite(value) ? value * scales[i] : 0)];
    }
}
