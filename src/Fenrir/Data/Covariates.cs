using System.Globalization;
using System.Text.Json.Serialization;

namespace Fenrir;

/// <summary>
/// The covariate values of one sample or one future time, by name. Each is a number or a label. Two sets with the same
/// values are equal.
/// </summary>
[JsonConverter(typeof(CovariatesJsonConverter))]
public sealed class Covariates : IEquatable<Covariates>
{
    private readonly ImmutableSortedDictionary<string, string> values;

    /// <summary>Numbers that a tracker changes in place. A set that has them never leaves its tracker.</summary>
    private readonly CovariateSlots? slots;

    internal Covariates(CovariateSlots slots)
        : this(None.values) => this.slots = slots;

    private Covariates(ImmutableSortedDictionary<string, string> values) => this.values = values;

    /// <summary>No covariates. Add some with <c>With</c>.</summary>
    public static Covariates None { get; } =
        new(ImmutableSortedDictionary.Create<string, string>(StringComparer.Ordinal));

    /// <summary>The names that have a value.</summary>
    public ImmutableArray<string> Names => [.. values.Keys];

    /// <summary>A value as text. Numbers are written in the invariant culture.</summary>
    public string this[string name] =>
        Find(name) ?? throw new InputException(Wording.Unknown(name, Names, "covariate"));

    /// <summary>Whether two sets have the same values.</summary>
    public static bool operator ==(Covariates? left, Covariates? right) => Equals(left, right);

    /// <summary>Whether two sets differ.</summary>
    public static bool operator !=(Covariates? left, Covariates? right) => !Equals(left, right);

    /// <summary>A copy with a numeric value.</summary>
    public Covariates With(string name, double value) => With(name, Wording.Show(CheckedNumber(name, value), "R"));

    /// <summary>A copy with a label.</summary>
    public Covariates With(string name, string value)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentNullException.ThrowIfNull(value);
        return new(values.SetItem(name, value));
    }

    /// <inheritdoc/>
    public bool Equals(Covariates? other) => other is not null && values.SequenceEqual(other.values);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Covariates);

    /// <inheritdoc/>
    public override int GetHashCode() => values.Values.Aggregate(0, HashCode.Combine);

    /// <inheritdoc/>
    public override string ToString() => Describe(values.Keys);

    internal static bool IsNumber(string text, out double number) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number) && double.IsFinite(number);

    internal static double ParseNumber(string text) =>
        double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);

    internal static double CheckedNumber(string name, double value) =>
        double.IsFinite(value)
            ? value
            : throw new InputException($"Covariate '{name}' is {Wording.Show(value)}. Give a finite number.");

    /// <summary>The values of some names, as <see cref="ToString"/> writes them.</summary>
    internal string Describe(IEnumerable<string> names) =>
        string.Join(", ", names.Select(name => $"{name}={Find(name)}"));

    internal string? Find(string name) => values.TryGetValue(name, out string? value) ? value : null;

    /// <summary>A number, or the place of a label, if a tracker holds it in that form.</summary>
    internal double? FindSlot(string name) => slots?.Find(name);

    /// <summary>The same values in a set that can never change.</summary>
    internal Covariates Frozen() => slots?.ToCovariates() ?? this;
}
