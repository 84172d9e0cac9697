namespace Fenrir.Charts;

/// <summary>One kind of result at the head of a report.</summary>
internal interface IFindings
{
    /// <summary>Its main numbers, in a sentence each.</summary>
    IEnumerable<string> Headlines();

    /// <summary>Writes its heading, chart and table.</summary>
    void Write(Page page);
}
