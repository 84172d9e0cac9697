using System.Text.Json;

namespace Fenrir;

/// <summary>All that a filter knows. Immutable, and safe to share between threads.</summary>
internal interface IFrozenFilter
{
    StateSpace Space { get; }

    double[] Parameters { get; }

    string Series { get; }

    FilterState State { get; }

    /// <summary>What the trackers of one fit have in common, as one object. It is saved once for them all.</summary>
    object Common { get; }

    IFilter Resume();

    /// <summary>Whether both began from one fit, even if one was saved and read again.</summary>
    bool SharesFitWith(IFrozenFilter other);

    void WriteCommonKeys(Utf8JsonWriter json);

    double[] CommonNumbers();

    IEnumerable<double[]> OwnNumbers();
}

/// <summary>Reads the next saved filter of a group, whose common keys and numbers have been read.</summary>
/// <param name="series">Its series.</param>
/// <param name="place">Sets the clock, time and covariates of its state.</param>
internal delegate IFrozenFilter FilterReader(string series, Action<FilterState> place);
