using System.Runtime.InteropServices;

Report.MayRefuseMore = args.Contains("--may-refuse-more");
RandomLayouts.Run();
KnownStructs.Run();
KnownCollections.Run();
#if NET
KnownJson.Run();
#endif
Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.ProcessArchitecture}: {RandomLayouts.Summary}; {Report.Passed} passed, {Report.Failed} failed");
return Report.Failed == 0 ? 0 : 1;

internal static class Report
{
    /// <summary>On a runtime that places fields its own way or has lost them, a sound pair may be refused. An unsound one never may be accepted.</summary>
    public static bool MayRefuseMore { get; set; }

    public static int Passed { get; private set; }

    public static int Failed { get; private set; }

    public static void That(bool holds, string failure)
    {
        if (holds)
            Passed++;
        else if (Failed++ < 20)
            Console.WriteLine($"  {failure}");
    }
}
