using MathNet.Numerics.LinearAlgebra;

namespace CvDvQuantum.Testing;

/// <summary>A sum of products of small matrices, each on one wire.</summary>
internal sealed class FockOperator(IEnumerable<FockOperator.Product> products)
{
    public Product[] Products { get; } = [.. products];

    public FockOperator Adjoint => new(Products.Select(product => new Product(
        Complex.Conjugate(product.Scale), product.Factors.ToDictionary(pair => pair.Key, pair => pair.Value.ConjugateTranspose()))));

    public FockOperator PlusAdjoint => this + Adjoint;

    public static FockOperator On(int wire, Matrix<Complex> matrix) => new([new Product(1, new() { [wire] = matrix })]);

    public static implicit operator FockOperator(Complex scale) => new([new Product(scale, [])]);

    public static implicit operator FockOperator(double scale) => new Complex(scale, 0);

    public static FockOperator operator +(FockOperator left, FockOperator right) => new([.. left.Products, .. right.Products]);

    public static FockOperator operator -(FockOperator left, FockOperator right) => left + (-1 * right);

    public static FockOperator operator *(FockOperator left, FockOperator right) =>
        new(left.Products.SelectMany(first => right.Products.Select(second =>
        {
            var factors = new Dictionary<int, Matrix<Complex>>(first.Factors);
            foreach (var (wire, matrix) in second.Factors)
                factors[wire] = factors.TryGetValue(wire, out var earlier) ? earlier * matrix : matrix;
            return new Product(first.Scale * second.Scale, factors);
        })));

    /// <summary>The matrix on wires of the given dimensions, in C order.</summary>
    public Matrix<Complex> ToMatrix(int[] dimensions)
    {
        var entries = new Dictionary<(int Row, int Column), Complex>();
        foreach (var product in Products)
        {
            List<(int Row, int Column, Complex Value)> kronecker = [(0, 0, product.Scale)];
            foreach (var (wire, size) in dimensions.Index())
            {
                var factor = product.Factors.GetValueOrDefault(wire) ?? CreateMatrix.DiagonalIdentity<Complex>(size);
                var local = factor.EnumerateIndexed(Zeros.AllowSkip).Where(entry => entry.Item3 != Complex.Zero).ToArray();
                kronecker = [.. kronecker.SelectMany(
                    a => local.Select(b => ((a.Row * size) + b.Item1, (a.Column * size) + b.Item2, a.Value * b.Item3)))];
            }
            foreach (var (row, column, value) in kronecker)
                entries[(row, column)] = entries.GetValueOrDefault((row, column)) + value;
        }
        var total = dimensions.Aggregate(1, (a, b) => a * b);
        return CreateMatrix.SparseOfIndexed(total, total, entries.Select(entry => (entry.Key.Row, entry.Key.Column, entry.Value)));
    }

    internal sealed record Product(Complex Scale, Dictionary<int, Matrix<Complex>> Factors);
}
