namespace Fenrir.Tests;

/// <summary>Asserts that bad input is refused, and in which words.</summary>
internal static class Refused
{
    public static Message As(MessageKind kind, Func<object> mistake)
    {
        Message refusal = Assert.Throws<InputException>(mistake).Refusal;
        Assert.True(kind.Code == refusal.Code, refusal.Labelled());
        return refusal;
    }

    public static void Saying(string words, Func<object> mistake)
    {
        InputException refusal = Assert.Throws<InputException>(mistake);
        Assert.Contains(words, refusal.Message);
    }
}
