namespace Survival.Statistics.Numerics;

/// <summary>
/// The factors LDLᵀ of a symmetric matrix. A column that adds nothing to those before it is skipped and reported rather than thrown over,
/// which is how duplicated covariates and empty groups are found; solutions have 0 there.
/// </summary>
internal sealed class Cholesky
{
    private const double Tolerance = 1e-11;
    private readonly double[,] _lower;
    private readonly double[] _pivots;

    /// <param name="floor">A pivot no larger than this is rounding error.</param>
    public Cholesky(double[,] matrix, double floor = 0)
    {
        var size = matrix.GetLength(0);
        _lower = new double[size, size];
        _pivots = new double[size];
        for (var j = 0; j < size; j++)
        {
            var pivot = Reduced(matrix, j, j);
            if (!(pivot > Math.Max(floor, Tolerance * Math.Abs(matrix[j, j]))))
                continue;

            _pivots[j] = pivot;
            Rank++;
            for (var i = j + 1; i < size; i++)
                _lower[i, j] = Reduced(matrix, i, j) / pivot;
        }
    }

    public int Rank { get; }

    public bool IsDefinite => Rank == _pivots.Length;

    public bool Keeps(int column) => _pivots[column] > 0;

    public double[] Solve(ReadOnlySpan<double> right)
    {
        var x = right.ToArray();
        for (var i = 0; i < x.Length; i++)
        {
            for (var k = 0; k < i; k++)
                x[i] -= _lower[i, k] * x[k];
        }

        for (var i = x.Length - 1; i >= 0; i--)
        {
            x[i] = Keeps(i) ? x[i] / _pivots[i] : 0;
            for (var k = i + 1; k < x.Length; k++)
                x[i] -= _lower[k, i] * x[k];
        }

        return x;
    }

    /// <summary>vᵀA⁻¹v.</summary>
    public double InverseForm(double[] vector) => Solve(vector).Zip(vector, (a, b) => a * b).Sum();

    public double InverseDiagonal(int column)
    {
        var unit = new double[_pivots.Length];
        unit[column] = 1;
        return Solve(unit)[column];
    }

    private double Reduced(double[,] matrix, int i, int j)
    {
        var value = matrix[i, j];
        for (var k = 0; k < j; k++)
            value -= _lower[i, k] * _lower[j, k] * _pivots[k];
        return value;
    }
}
