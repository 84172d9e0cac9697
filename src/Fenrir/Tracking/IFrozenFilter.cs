using System.Text.Json;

namespace Fenrir;

/// <summary>All that a filter knows. Immutable, and safe to share between threads.</summary>
internal interface IFrozenFilter
{
    StateSpace Space { get; }

    double[] Parameters { get; }

    FilterState State { get; }

    /// <summary>What the trackers of one fit have in common, as one object. It is saved once for them all.</summary>
    object Common { get; }

    IFilter Resume();

    /// <summary>The same filter in another state, which nobody may change.</summary>
    IFrozenFilter With(FilterState state);

    /// <summary>Whether both began from one fit, even if one was saved and read again.</summary>
    bool SharesFitWith(IFrozenFilter other);

    void WriteCommonKeys(Utf8JsonWriter json);

    double[] CommonNumbers();
}

/// <summary>
/// Reads the numbers of the next saved filter of a group, whose common keys and numbers have been read. The caller
/// places its state.
/// </summary>
/// <param name="next">Gives the next array, of so many numbers.</param>
internal delegate IFrozenFilter FilterReader(Func<long, double[]> next);
