; Salur's installer: for one user, with no elevation. tools/build.py defines VERSION, and FOLDER, which
; holds program\ and pictures\.

!ifdef NSIS_WIN32_MAKENSIS
  Target x86-unicode    ; all that NSIS for Windows comes with
!else
  Target amd64-unicode  ; can be tried without a 32-bit Wine
!endif

!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Salur"
!define FILE_LIST "installed-files.txt"

; Exit codes beyond NSIS's own 1 (cancelled) and 2 (failed).
!define EXIT_WINDOWS_TOO_OLD 3
!define EXIT_SALUR_IS_RUNNING 4

Name "Salur"
OutFile "${FOLDER}\installer.exe"
InstallDir "$LOCALAPPDATA\Programs\Salur"
InstallDirRegKey HKCU "${UNINSTALL_KEY}" "InstallLocation"
RequestExecutionLevel user
ManifestDPIAware true
BrandingText "Salur ${VERSION}"
AllowSkipFiles off

!ifdef EXPORT_UNINSTALLER
  SetCompress off
  !ifdef NSIS_WIN32_MAKENSIS
    !uninstfinalize 'copy "%1" "${FOLDER}\uninstall.exe"' = 0
  !else
    !uninstfinalize 'cp "%1" "${FOLDER}/uninstall.exe"' = 0
  !endif
!else
  SetCompressor /SOLID lzma
  SetCompressorDictSize 32  ; large enough to notice that the two programs are nearly the same file
!endif

VIProductVersion "${VERSION}.0"
VIAddVersionKey /LANG=0 "CompanyName" "Salur"
VIAddVersionKey /LANG=0 "FileDescription" "Pemasang Salur / Salur Setup"
VIAddVersionKey /LANG=0 "FileVersion" "${VERSION}"
VIAddVersionKey /LANG=0 "LegalCopyright" "Salur"
VIAddVersionKey /LANG=0 "ProductName" "Salur"
VIAddVersionKey /LANG=0 "ProductVersion" "${VERSION}"

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include TextFunc.nsh
!include WinVer.nsh
!include x64.nsh

!define MUI_ICON "${FOLDER}\pictures\salur.ico"
!define MUI_UNICON "${FOLDER}\pictures\salur.ico"
!define MUI_WELCOMEFINISHPAGE_BITMAP "${FOLDER}\pictures\wizard.bmp"
!define MUI_UNWELCOMEFINISHPAGE_BITMAP "${FOLDER}\pictures\wizard.bmp"

!define MUI_WELCOMEPAGE_TITLE "$(WelcomeTitle)"
!define MUI_WELCOMEPAGE_TEXT "$(WelcomeText)"
!insertmacro MUI_PAGE_WELCOME
!define MUI_PAGE_HEADER_TEXT "$(CopyingTitle)"
!define MUI_PAGE_HEADER_SUBTEXT "$(CopyingText)"
!insertmacro MUI_PAGE_INSTFILES
!define MUI_FINISHPAGE_TITLE "$(FinishTitle)"
!define MUI_FINISHPAGE_TEXT "$(FinishText)"
!define MUI_FINISHPAGE_TEXT_LARGE
!define MUI_FINISHPAGE_RUN "$INSTDIR\Salur.exe"
!define MUI_FINISHPAGE_RUN_TEXT "$(OpenSalur)"
!insertmacro MUI_PAGE_FINISH

!define MUI_WELCOMEPAGE_TITLE "$(RemoveTitle)"
!define MUI_WELCOMEPAGE_TEXT "$(RemoveText)"
!insertmacro MUI_UNPAGE_WELCOME
!insertmacro MUI_UNPAGE_INSTFILES
!define MUI_FINISHPAGE_TITLE "$(RemovedTitle)"
!define MUI_FINISHPAGE_TEXT "$(RemovedText)"
!insertmacro MUI_UNPAGE_FINISH

!define MUI_LANGDLL_ALLLANGUAGES
!define MUI_LANGDLL_WINDOWTITLE "Salur"
!define MUI_LANGDLL_INFO "Pilih bahasa.$\r$\nChoose a language."
!insertmacro MUI_LANGUAGE "Indonesian"
!insertmacro MUI_LANGUAGE "English"
!insertmacro MUI_RESERVEFILE_LANGDLL

!include "wording.nsh"
!include "files.nsh"
!include "open_with.nsh"

Function .onInit
  ${IfNot} ${RunningX64}
  ${OrIfNot} ${AtLeastWin10}
  ${OrIfNot} ${AtLeastBuild} 17763  ; version 1809, the oldest that Qt 6 runs on
    MessageBox MB_OK|MB_ICONSTOP "${WINDOWS_TOO_OLD}" /SD IDOK
    SetErrorLevel ${EXIT_WINDOWS_TOO_OLD}
    Quit
  ${EndIf}

  ; Office PCs often have an English Windows, so its language says nothing about the reader's.
  ReadRegStr $0 HKCU "${UNINSTALL_KEY}" "InstallerLanguage"
  ${GetParameters} $1
  ${GetOptions} $1 "/LANG=" $1
  ${If} $1 == "en"
    StrCpy $0 ${LANG_ENGLISH}
  ${ElseIf} $1 == "id"
  ${OrIf} $0 == ""
    StrCpy $0 ${LANG_INDONESIAN}
  ${EndIf}
  StrCpy $LANGUAGE $0
  ${If} $1 == ""
    !insertmacro MUI_LANGDLL_DISPLAY
  ${EndIf}
FunctionEnd

Section
  ReadRegStr $R0 HKCU "${UNINSTALL_KEY}" "InstallLocation"
  !insertmacro WaitUntilClosed $INSTDIR
  ${If} $R0 != ""
    !insertmacro WaitUntilClosed $R0
    !insertmacro RemoveProgram $R0
  ${EndIf}
  !insertmacro RemoveProgram $INSTDIR

  ; The list goes first, so that even an interrupted installation is cleared away by the next one.
  SetOutPath $INSTDIR
  File "${FOLDER}\program\${FILE_LIST}"
  File /r /x "${FILE_LIST}" "${FOLDER}\program\*"
  !if /FileExists "${FOLDER}\uninstall.exe"
    File "${FOLDER}\uninstall.exe"
    !pragma warning disable 6020  ; the uninstaller's code is in that signed copy
  !else
    WriteUninstaller "$INSTDIR\uninstall.exe"
  !endif

  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayName" "Salur"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayVersion" "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "DisplayIcon" "$INSTDIR\Salur.exe,0"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "Publisher" "Salur"
  WriteRegStr HKCU "${UNINSTALL_KEY}" "InstallLocation" $INSTDIR
  WriteRegStr HKCU "${UNINSTALL_KEY}" "InstallerLanguage" $LANGUAGE
  WriteRegStr HKCU "${UNINSTALL_KEY}" "UninstallString" '"$INSTDIR\uninstall.exe"'
  WriteRegStr HKCU "${UNINSTALL_KEY}" "QuietUninstallString" '"$INSTDIR\uninstall.exe" /S'
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoModify" 1
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "NoRepair" 1
  SectionGetSize 0 $0
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" "EstimatedSize" $0
  !insertmacro AddOpenWith

  ; Salur starts in Documents, so that nobody is led to save a plan among the program's files.
  SetOutPath $DOCUMENTS
  CreateShortcut "$SMPROGRAMS\Salur.lnk" "$INSTDIR\Salur.exe" "" "" 0 SW_SHOWNORMAL "" "$(Purpose)"
  CreateShortcut "$DESKTOP\Salur.lnk" "$INSTDIR\Salur.exe" "" "" 0 SW_SHOWNORMAL "" "$(Purpose)"
SectionEnd

Function un.onInit
  ReadRegStr $0 HKCU "${UNINSTALL_KEY}" "InstallerLanguage"
  ${If} $0 != ""
    StrCpy $LANGUAGE $0
  ${EndIf}
FunctionEnd

Section "Uninstall"
  !insertmacro WaitUntilClosed $INSTDIR
  !insertmacro RemoveOpenWith
  Delete "$SMPROGRAMS\Salur.lnk"
  Delete "$DESKTOP\Salur.lnk"
  !insertmacro RemoveProgram $INSTDIR
  DeleteRegKey HKCU "${UNINSTALL_KEY}"
SectionEnd
