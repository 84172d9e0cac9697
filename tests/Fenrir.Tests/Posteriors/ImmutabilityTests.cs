using System.Reflection;
using System.Runtime.CompilerServices;

namespace Fenrir.Tests;

/// <summary>Nothing that the library hands out or takes in can be changed under it.</summary>
public class ImmutabilityTests
{
    [Fact]
    public void No_public_member_lets_a_value_be_changed()
    {
        Type[] types = typeof(Model).Assembly.GetExportedTypes();
        IEnumerable<FieldInfo> fields = types.Where(type => !type.IsEnum).SelectMany(type => type.GetFields());
        Assert.DoesNotContain(fields, field => !field.IsInitOnly && !field.IsLiteral);

        const BindingFlags OwnPublic = BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly;
        IEnumerable<PropertyInfo> properties = types
            .Except([typeof(Tracker), typeof(TrackerSet)])
            .SelectMany(type => type.GetProperties(OwnPublic));
        Assert.DoesNotContain(properties, property => property.PropertyType.IsArray || CanBeSetAfterInit(property));

        // Nor does an array that the caller still holds.
        double[,] transition = Data.OneByOne(1);
        Model model = Model
            .FromMatrices(new StepMatrices([1], transition, transition))
            .WithCovariancePrior(CovariancePrior.Identity(1));
        JointDensity density = model.Density(Data.Small(series: 2));
        double before = SmoothedVariance();
        transition[0, 0] = 5;
        Assert.Equal(before, SmoothedVariance());

        double SmoothedVariance() => density.Smooth(new double[60, 3]).RowCovariance(3)[0, 0];
    }

    private static bool CanBeSetAfterInit(PropertyInfo property) =>
        property.GetSetMethod() is { } setter
        && !setter.ReturnParameter.GetRequiredCustomModifiers().Contains(typeof(IsExternalInit));
}
