; Installs for one user, and so needs no administrator.
; package.sh defines VERSION, ICON, PANEL, OUT, the folder FILES, and REMOVALS, which deletes just those files.
Target amd64-unicode
!include MUI2.nsh
!include LogicLib.nsh

!define CLASSES "Software\Classes"
!define LISTED "Software\Microsoft\Windows\CurrentVersion\Uninstall\Milkrun"

Name Milkrun
OutFile "${OUT}"
RequestExecutionLevel user
ManifestDPIAware true
InstallDir "$LOCALAPPDATA\Programs\Milkrun"
InstallDirRegKey HKCU "${LISTED}" InstallLocation
BrandingText "Milkrun ${VERSION}"
VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName Milkrun
VIAddVersionKey FileDescription "Milkrun's installer"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "The Milkrun authors, under the MIT licence"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_WELCOMEFINISHPAGE_BITMAP "${PANEL}"
!define MUI_FINISHPAGE_RUN "$INSTDIR\milkrunw.exe"
!define MUI_FINISHPAGE_RUN_TEXT "Open Milkrun"
!define MUI_FINISHPAGE_TEXT "Milkrun is in the Start menu, and a double click opens a .milkrun file."
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; A running program cannot be replaced or deleted, and half an installation is worse than none.
!macro AwaitClosed PROGRAM
  StrCpy $1 0
  ${DoWhile} ${FileExists} "$INSTDIR\${PROGRAM}"
    ClearErrors
    FileOpen $0 "$INSTDIR\${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    IntOp $1 $1 + 1
    ${If} $1 < 12 ; It may be closing just now.
      Sleep 250
    ${ElseIfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "Milkrun is running. Close it, then choose Retry." /SD IDCANCEL IDRETRY`
      Abort
    ${EndIf}
  ${Loop}
!macroend

!macro TellExplorer
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)"
!macroend

Section
  !insertmacro AwaitClosed milkrunw.exe
  !insertmacro AwaitClosed milkrun.exe
  SetOutPath "$INSTDIR"
  File /r "${FILES}/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  SetOutPath "$DOCUMENTS" ; where the shortcut starts, and so the file chooser
  CreateShortcut "$SMPROGRAMS\Milkrun.lnk" "$INSTDIR\milkrunw.exe"

  WriteRegStr HKCU "${CLASSES}\.milkrun" "" Milkrun.Scenario
  WriteRegStr HKCU "${CLASSES}\Milkrun.Scenario" "" "Milkrun scenario"
  WriteRegStr HKCU "${CLASSES}\Milkrun.Scenario\DefaultIcon" "" "$INSTDIR\milkrunw.exe,0"
  WriteRegStr HKCU "${CLASSES}\Milkrun.Scenario\shell\open\command" "" '"$INSTDIR\milkrunw.exe" "%1"'
  !insertmacro TellExplorer

  WriteRegStr HKCU "${LISTED}" DisplayName Milkrun
  WriteRegStr HKCU "${LISTED}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${LISTED}" DisplayIcon "$INSTDIR\milkrunw.exe"
  WriteRegStr HKCU "${LISTED}" Publisher "The Milkrun authors"
  WriteRegStr HKCU "${LISTED}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${LISTED}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${LISTED}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${LISTED}" NoModify 1
  WriteRegDWORD HKCU "${LISTED}" NoRepair 1
SectionEnd

; Whatever the user put in the folder stays, and so does unsaved work that is waiting to be recovered.
Section Uninstall
  !insertmacro AwaitClosed milkrunw.exe
  !insertmacro AwaitClosed milkrun.exe
  Delete "$INSTDIR\uninstall.exe"
  !include "${REMOVALS}"
  Delete "$SMPROGRAMS\Milkrun.lnk"
  ${If} "$INSTDIR" != "$LOCALAPPDATA\milkrun"
    RMDir /r "$LOCALAPPDATA\milkrun"
  ${EndIf}
  RMDir /r "$APPDATA\fyne\app.milkrun.Milkrun"
  RMDir "$APPDATA\fyne"
  RMDir "$APPDATA\milkrun\recovery"
  RMDir "$APPDATA\milkrun"

  ReadRegStr $0 HKCU "${CLASSES}\.milkrun" ""
  ${If} $0 == Milkrun.Scenario
    DeleteRegKey HKCU "${CLASSES}\.milkrun"
  ${EndIf}
  DeleteRegKey HKCU "${CLASSES}\Milkrun.Scenario"
  DeleteRegKey HKCU "${LISTED}"
  !insertmacro TellExplorer
SectionEnd
