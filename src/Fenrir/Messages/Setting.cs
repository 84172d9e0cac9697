namespace Fenrir;

/// <summary>Something that a message may tell a user to change. Each front end has its own words for it.</summary>
public enum Setting
{
    /// <summary>The number of draws.</summary>
    Draws,

    /// <summary>The length of warm-up.</summary>
    Warmup,

    /// <summary>The number of chains.</summary>
    Chains,

    /// <summary>The number of the first chain.</summary>
    FirstChain,

    /// <summary>The number of threads.</summary>
    Threads,

    /// <summary>The memory for draws.</summary>
    MemoryMegabytes,

    /// <summary>The acceptance that warm-up aims for.</summary>
    TargetAcceptance,

    /// <summary>The bootstrap's pseudo-count.</summary>
    PseudoCount,

    /// <summary>The limit on the search for the mode.</summary>
    MaxEvaluations,

    /// <summary>The choice of the Gibbs step.</summary>
    Gibbs,

    /// <summary>The choice of the exact method.</summary>
    ExactMethod,

    /// <summary>The choice of the paper's model.</summary>
    FullCovariance,

    /// <summary>Keeping only the commonest categories.</summary>
    Top,

    /// <summary>Keeping only some rows.</summary>
    Where,

    /// <summary>Asking for states at every step.</summary>
    EveryStep,

    /// <summary>The steps of a forecast or a simulation.</summary>
    Steps,

    /// <summary>The covariates of a forecast.</summary>
    Covariates,

    /// <summary>The total of a simulated or forecast sample.</summary>
    Depth,

    /// <summary>The categories of a simulation.</summary>
    Categories,

    /// <summary>The series of a simulation.</summary>
    Series,

    /// <summary>The table that a simulation copies.</summary>
    SimulateLike,

    /// <summary>The share of each series that is fitted but not scored.</summary>
    TrainingShare,

    /// <summary>The number of fits behind forecast scores.</summary>
    Fits,

    /// <summary>How far ahead scored forecasts are.</summary>
    Horizon,

    /// <summary>Asking that the verdict cover every cell.</summary>
    EveryCell,

    /// <summary>The share of a list of changed categories that may be wrong.</summary>
    FalseSignRate,

    /// <summary>The longest gap in time that a tracker takes.</summary>
    LongestGap,

    /// <summary>A table's column of times.</summary>
    Time,

    /// <summary>Its columns of series.</summary>
    SeriesColumn,

    /// <summary>Its columns of covariates.</summary>
    Covariate,

    /// <summary>The conditions on its rows.</summary>
    WhereColumn,

    /// <summary>The columns that are left out.</summary>
    Ignore,

    /// <summary>Its sample sheet.</summary>
    Samples,

    /// <summary>Its column of categories.</summary>
    Category,

    /// <summary>Its column of counts.</summary>
    Count,

    /// <summary>The totals of its shares.</summary>
    Total,

    /// <summary>The unit of its shares.</summary>
    SharesAs,

    /// <summary>The totals of its counts.</summary>
    OutOf,

    /// <summary>Reading its counts as running totals.</summary>
    Cumulative,

    /// <summary>The rank that its taxa are pooled to.</summary>
    Rank,

    /// <summary>The file of its lineages.</summary>
    Taxonomy,

    /// <summary>Which way round it is.</summary>
    SamplesIn,

    /// <summary>The kind of its times.</summary>
    TimeAs,

    /// <summary>The order within its dates.</summary>
    DateOrder,

    /// <summary>Its decimal mark.</summary>
    DecimalMark,

    /// <summary>Its separator.</summary>
    Separator,

    /// <summary>Its encoding.</summary>
    Encoding,

    /// <summary>Its worksheet.</summary>
    Sheet,

    /// <summary>Its label in a mothur file.</summary>
    Label,

    /// <summary>Reading its missing counts as 0.</summary>
    MissingAsZero,

    /// <summary>Reading its missing counts as not asked about.</summary>
    MissingAsUnasked,

    /// <summary>Leaving out its bad rows.</summary>
    SkipBadRows,

    /// <summary>Going on in spite of a suspicion about it.</summary>
    Accept,

    /// <summary>Comparing the groups that a covariate names.</summary>
    Compare,

    /// <summary>The place for a result.</summary>
    Out,

    /// <summary>The column whose groups are fitted apart.</summary>
    Each,
}

/// <summary>A front end's words for a setting, or for giving it a value.</summary>
public delegate string SettingWords(Setting setting, string? value = null);

/// <summary>A message that waits for a front end's words.</summary>
internal delegate string Phrase(SettingWords words);
