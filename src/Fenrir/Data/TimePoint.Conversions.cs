namespace Fenrir;

/// <content>
/// Libraries for charts and data frames take any <see cref="IConvertible"/>. To them a time is a DateTime or a double.
/// </content>
public readonly partial struct TimePoint : IConvertible
{
    private IConvertible Plain => IsCalendar ? ToDateTime() : Value;

    TypeCode IConvertible.GetTypeCode() => Plain.GetTypeCode();

    string IConvertible.ToString(IFormatProvider? provider) => ToString();

    object IConvertible.ToType(Type conversionType, IFormatProvider? provider) =>
        conversionType == typeof(TimePoint) ? this
        : conversionType == typeof(string) ? ToString()
        : conversionType == typeof(DateOnly) ? ToDateOnly()
        : Plain.ToType(conversionType, provider);

    DateTime IConvertible.ToDateTime(IFormatProvider? provider) => Plain.ToDateTime(provider);

    double IConvertible.ToDouble(IFormatProvider? provider) => Plain.ToDouble(provider);

    float IConvertible.ToSingle(IFormatProvider? provider) => Plain.ToSingle(provider);

    decimal IConvertible.ToDecimal(IFormatProvider? provider) => Plain.ToDecimal(provider);

    long IConvertible.ToInt64(IFormatProvider? provider) => Plain.ToInt64(provider);

    int IConvertible.ToInt32(IFormatProvider? provider) => Plain.ToInt32(provider);

    short IConvertible.ToInt16(IFormatProvider? provider) => Plain.ToInt16(provider);

    sbyte IConvertible.ToSByte(IFormatProvider? provider) => Plain.ToSByte(provider);

    ulong IConvertible.ToUInt64(IFormatProvider? provider) => Plain.ToUInt64(provider);

    uint IConvertible.ToUInt32(IFormatProvider? provider) => Plain.ToUInt32(provider);

    ushort IConvertible.ToUInt16(IFormatProvider? provider) => Plain.ToUInt16(provider);

    byte IConvertible.ToByte(IFormatProvider? provider) => Plain.ToByte(provider);

    char IConvertible.ToChar(IFormatProvider? provider) => Plain.ToChar(provider);

    bool IConvertible.ToBoolean(IFormatProvider? provider) => Plain.ToBoolean(provider);
}
