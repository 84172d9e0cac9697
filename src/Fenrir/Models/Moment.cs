namespace Fenrir;

/// <summary>An occasion as a component reads it, in a form that costs no allocation.</summary>
/// <param name="Series">The series.</param>
/// <param name="Time">The time.</param>
/// <param name="Position">The time in steps, on the series' own clock.</param>
/// <param name="Covariates">The covariates.</param>
internal readonly record struct Moment(string Series, TimePoint Time, double Position, Covariates Covariates);
