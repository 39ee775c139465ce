using System.Numerics.Tensors;

namespace Survival.Statistics.Cox;

/// <summary>One term's values in the risk sets' order, centred and scaled so that no unit or offset can upset the search.</summary>
internal sealed record CoxColumn(string Name, double[] Values, double Mean, double Scale)
{
    public static CoxColumn Of(string name, Func<int, double> valueAt, int[] rows)
    {
        var values = GC.AllocateUninitializedArray<double>(rows.Length);
        for (var position = 0; position < rows.Length; position++)
            values[position] = valueAt(rows[position]);

        // Starting from the first value makes a constant column exactly 0, and dividing by the largest keeps the squares in range.
        var first = values[0];
        TensorPrimitives.Subtract(values, first, values);
        var largest = Math.Abs(TensorPrimitives.MaxMagnitude<double>(values));
        if (largest == 0)
            return new CoxColumn(name, values, first, 1);

        TensorPrimitives.Divide(values, largest, values);
        var mean = TensorPrimitives.Sum<double>(values) / values.Length;
        TensorPrimitives.Subtract(values, mean, values);
        var spread = Math.Sqrt(TensorPrimitives.SumOfSquares<double>(values) / values.Length);
        TensorPrimitives.Divide(values, spread, values);
        return new CoxColumn(name, values, first + (mean * largest), spread * largest);
    }
}
