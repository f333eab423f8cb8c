using System.Reflection;
using System.Reflection.Emit;

namespace Subject;

/// <summary>Types that C# cannot declare: a List with other fields, and one whose names are hostile.</summary>
public static class Impostor
{
    public static object[] Make()
    {
        ModuleBuilder module = AssemblyBuilder.DefineDynamicAssembly(new("Made"), AssemblyBuilderAccess.Run).DefineDynamicModule("Made");
        object Holding(string typeName, string fieldName, object value)
        {
            TypeBuilder type = module.DefineType(typeName, TypeAttributes.Public);
            type.DefineField(fieldName, typeof(object), FieldAttributes.Public);
            object made = Activator.CreateInstance(type.CreateType());
            made.GetType().GetField(fieldName).SetValue(made, value);
            return made;
        }

        return [Holding("System.Collections.Generic.List", "_renamed", new int[10]), Holding("Hostile", "a\u001B[2J\n[red] #b", Roomy.List())];
    }
}
