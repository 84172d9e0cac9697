using System.Globalization;

namespace Fenrir;

/// <summary>The covariate values of one sample or one future time, by name. Each is a number or a label.</summary>
public sealed class Covariates
{
    private readonly ImmutableSortedDictionary<string, string> values;

    private Covariates(ImmutableSortedDictionary<string, string> values) => this.values = values;

    /// <summary>No covariates. Add some with <c>With</c>.</summary>
    public static Covariates None { get; } =
        new(ImmutableSortedDictionary.Create<string, string>(StringComparer.Ordinal));

    /// <summary>The names that have a value.</summary>
    public ImmutableArray<string> Names => [.. values.Keys];

    /// <summary>A value as text. Numbers are written in the invariant culture.</summary>
    public string this[string name] =>
        Find(name) ?? throw new InputException(Wording.Unknown(name, Names, "covariate"));

    /// <summary>A copy with a numeric value.</summary>
    public Covariates With(string name, double value) =>
        double.IsFinite(value)
            ? With(name, Wording.Show(value, "R"))
            : throw new InputException($"Covariate '{name}' is {Wording.Show(value)}. Give a finite number.");

    /// <summary>A copy with a label.</summary>
    public Covariates With(string name, string value)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(value);
        return new(values.SetItem(name, value));
    }

    /// <inheritdoc/>
    public override string ToString() => Describe(values.Keys);

    internal static bool IsNumber(string text, out double number) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number) && double.IsFinite(number);

    internal static double ParseNumber(string text) =>
        double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);

    /// <summary>The values of some names, as <see cref="ToString"/> writes them.</summary>
    internal string Describe(IEnumerable<string> names) =>
        string.Join(", ", names.Select(name => $"{name}={Find(name)}"));

    internal string? Find(string name) => values.TryGetValue(name, out string? value) ? value : null;
}
