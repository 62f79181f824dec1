using CellSim.Core.Time;
using CellSim.Input.Generation;
using CellSim.Input.Times;
using CellSim.Tests.Support;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace CellSim.Tests.Input.Generation;

public sealed class ProfileGeneratorTests
{
    private static readonly Instant LeapYearStart = Instant.FromUtc(2023, 12, 31, 23, 0);

    [Theory]
    [InlineData("Load")]
    [InlineData("Pv")]
    [InlineData("Heat")]
    [InlineData("HospitalLoad")]
    [InlineData("HospitalHeat")]
    [InlineData("HospitalCooling")]
    public void A_calendar_year_sums_to_1000_kwh_and_is_never_negative(string kind)
    {
        double[] year = Generate(Enum.Parse<ProfileKind>(kind), LeapYearStart, 60, 366 * 24);

        Assert.Equal(1000, year.Sum(), 1e-6);
        Assert.True(year.Min() >= 0);
    }

    [Fact]
    public void A_value_depends_on_neither_the_period_nor_the_step()
    {
        // Two days around New Year in quarter hours, against the second of them in hours and in 5 minutes.
        double[] quarters = Generate(ProfileKind.Load, LeapYearStart - Duration.FromDays(1), 15, 192)[96..];

        Close.To(quarters.Chunk(4).Select(hour => hour.Average()), Generate(ProfileKind.Load, LeapYearStart, 60, 24));
        Close.To(quarters.SelectMany(value => new[] { value, value, value }), Generate(ProfileKind.Load, LeapYearStart, 5, 288));
    }

    [Fact]
    public void Seed_and_variant_each_give_another_profile()
    {
        double[] Day(int seed, int variant) => Generate(ProfileKind.Load, LeapYearStart, 15, 96, seed, variant);

        Assert.Equal(Day(1, 0), Day(1, 0));
        Assert.NotEqual(Day(1, 0), Day(2, 0));
        Assert.NotEqual(Day(1, 0), Day(1, 1));
    }

    [Fact]
    public void Price_and_residual_load_share_one_market_and_the_weather()
    {
        double[] Year(ProfileKind kind) => Generate(kind, LeapYearStart, 60, 366 * 24);
        double[] price = Year(ProfileKind.Price), residualLoad = Year(ProfileKind.ResidualLoad);

        Assert.True(price.Min() < 0);
        Assert.InRange(Correlation.Pearson(price, residualLoad), 0.8, 1);
        Assert.InRange(Correlation.Pearson(Noons(Year(ProfileKind.Pv)), Noons(residualLoad)), -1, -0.3);

        static IEnumerable<double> Noons(double[] year) => year.Where((_, hour) => hour % 24 == 12);
    }

    private static double[] Generate(ProfileKind kind, Instant start, int minutes, int steps, int seed = 1, int variant = 0) =>
        new ProfileGenerator(new TimeGrid(start, Duration.FromMinutes(minutes), steps, 1, Zones.Default), seed)
            .Generate(kind, "series", variant);
}
