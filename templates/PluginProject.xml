<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <TargetFramework>net10.0</TargetFramework>
    <Nullable>enable</Nullable>
    <ImplicitUsings>enable</ImplicitUsings>
    <Optimize>true</Optimize>
    <AppendTargetFrameworkToOutputPath>false</AppendTargetFrameworkToOutputPath>
    <!-- Copies the packages that you add beside the plugin. -->
    <EnableDynamicLoading>true</EnableDynamicLoading>
  </PropertyGroup>

  <PropertyGroup>
    <!-- The folder that holds the Chi2Plugins packages. -->
    <Chi2Packages Condition="'$(Chi2Packages)' == ''">{folder}</Chi2Packages>
    <RestoreAdditionalProjectSources Condition="Exists('$(Chi2Packages)')">$(Chi2Packages)</RestoreAdditionalProjectSources>
    <!-- NuGet's shared cache would keep the first build of a version for ever. To take up a newer one, delete obj. -->
    <RestorePackagesPath>obj/packages</RestorePackagesPath>
  </PropertyGroup>

  <ItemGroup>
    <!-- chi2 supplies this at run time, as it does Chi2Plugins.Formats and Chi2Plugins.Geophysics. -->
    <PackageReference Include="Chi2Plugins.Abstractions" Version="{version}" ExcludeAssets="runtime" />
  </ItemGroup>
</Project>
