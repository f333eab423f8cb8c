using System.Reflection;
using System.Reflection.Emit;

namespace Snugcast.Tests.Common;

/// <summary>Asks the running runtime where it put things, by emitting <c>sizeof</c> and <c>ldflda</c>.</summary>
public static class Measured
{
    public static FieldInfo[] Fields(Type type) =>
        [.. type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic).OrderBy(field => field.MetadataToken)];

    public static int Size(Type type) => type.IsByRef ? IntPtr.Size : Evaluate(il => il.Emit(OpCodes.Sizeof, type));

    public static int Offset(FieldInfo field) => Evaluate(il =>
    {
        LocalBuilder value = il.DeclareLocal(field.DeclaringType);
        il.Emit(OpCodes.Ldloca, value);
        il.Emit(OpCodes.Ldflda, field);
        il.Emit(OpCodes.Ldloca, value);
        il.Emit(OpCodes.Sub);
        il.Emit(OpCodes.Conv_I4);
    });

    /// <summary>Such as <c>8: 0 4</c>: the size, then each field's offset in declaration order.</summary>
    public static string Summary(Type type) => $"{Size(type)}: {string.Join(" ", Fields(type).Select(Offset))}";

    private static int Evaluate(Action<ILGenerator> body)
    {
        var method = new DynamicMethod("Measure", typeof(int), Type.EmptyTypes, typeof(Measured).Module, skipVisibility: true);
        ILGenerator il = method.GetILGenerator();
        body(il);
        il.Emit(OpCodes.Ret);
        return ((Func<int>)method.CreateDelegate(typeof(Func<int>)))();
    }
}
