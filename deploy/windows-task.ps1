# Has Task Scheduler start the robot with Windows, before anyone signs in. Run it as administrator:
#   powershell -ExecutionPolicy Bypass -File windows-task.ps1 -Folder C:\logrobot
param(
    [Parameter(Mandatory)] [string] $Folder,
    [string] $Program = (Get-Command logrobot -ErrorAction Stop).Source
)
$ErrorActionPreference = 'Stop'

$Folder = (Resolve-Path -LiteralPath $Folder).Path
if (-not (Test-Path -LiteralPath (Join-Path $Folder 'logrobot.toml'))) {
    throw "There is no logrobot.toml in $Folder. Run 'logrobot init' there first."
}

# Through cmd, since Task Scheduler keeps no output.
$action = New-ScheduledTaskAction -Execute $env:ComSpec -WorkingDirectory $Folder `
    -Argument ('/d /s /c ""{0}" run --home . >> logrobot.log 2>&1"' -f $Program)
# The second trigger starts it again should it ever stop; while it runs, that trigger is ignored.
$triggers = @(
    (New-ScheduledTaskTrigger -AtStartup),
    (New-ScheduledTaskTrigger -Once -At (Get-Date) -RepetitionInterval (New-TimeSpan -Minutes 5))
)
# By default a task is ended after three days, and when a laptop is unplugged.
$settings = New-ScheduledTaskSettingsSet -ExecutionTimeLimit ([TimeSpan]::Zero) -MultipleInstances IgnoreNew `
    -AllowStartIfOnBatteries -DontStopIfGoingOnBatteries -StartWhenAvailable
$user = [Security.Principal.WindowsIdentity]::GetCurrent().Name
$principal = New-ScheduledTaskPrincipal -UserId $user -LogonType S4U -RunLevel Limited

Register-ScheduledTask -TaskName logrobot -Action $action -Trigger $triggers -Settings $settings `
    -Principal $principal -Force | Out-Null
Start-ScheduledTask -TaskName logrobot
Write-Output "Started. The log is $(Join-Path $Folder 'logrobot.log')."
